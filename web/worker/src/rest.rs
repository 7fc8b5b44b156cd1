//! The requests that only the full engine answers.

use crate::budgets::{timed, watched};
use crate::service::{Reply, Service, json, model, sentence};
use crate::{anytime, packing};
use cellwright_engine::playground::lesson::{Exercise, Lesson};
use cellwright_engine::playground::{self, Diagram, Graph, PlayRequest, Session, editor, link};
use cellwright_engine::report::ArenaState;
use cellwright_engine::{Limits, Source};
use cellwright_protocol::{ArenaView, Counts, Format, Job, Request};
use serde::Serialize;

const MOST_EXPORTED_STATES: usize = 5000;

#[derive(Serialize)]
struct Exported {
    graph: Graph,
    states: Vec<ArenaState>,
}

pub fn answer(service: &mut Service, request: Request, bytes: &[u8]) -> Reply {
    match request {
        Request::Read { name } => json(&Source::from_bytes(name, bytes).map_err(sentence)?),
        Request::Complete { files, file, offset } => json(&editor::complete(&files, file, offset)),
        Request::Hover { files, file, offset } => json(&editor::hover(&files, file, offset)),
        Request::EncodeLink { json: contents } => json(&encode_link(&contents)?),
        Request::ParseLesson { markdown } => json(&Lesson::parse(&markdown)?),
        Request::Judge { exercise, start, files } => {
            json(&Exercise::parse(&exercise, &start)?.judge(&files, || timed(Limits::default()))?)
        }
        Request::IsWholeModel(files) => json(&playground::is_whole_model(&files)),
        Request::Verify(job) => {
            json(&model(&job).and_then(|model| model.verify(watched(job.limits))).map_err(sentence)?)
        }
        Request::Optimize(job) => anytime::optimize(service, &job),
        Request::Bid(job, ranking) => anytime::opening(&job, ranking),
        Request::Contest(contenders, ranking) => anytime::contest(contenders, ranking),
        Request::Play { job, play, watches } => {
            json(&ready_for(service, &job, &play)?.play(&play, &watches)?)
        }
        Request::Diagram { view, unfolded, room } => {
            let (_, graph) = graph(service, &view)?;
            json(&(Counts::of(&graph), Diagram::of(&graph, &unfolded, room)))
        }
        Request::Groups { view, room } => {
            let (session, graph) = graph(service, &view)?;
            let groups = session.groups(&graph, room);
            service.numbers = packing::packed(&graph, &groups);
            json(&(Counts::of(&graph), groups))
        }
        Request::State { job, id } => {
            json(&service.session(&job)?.state(id).ok_or_else(|| format!("There is no state {id}."))?)
        }
        Request::Export { view, format } => {
            let (session, graph) = graph(service, &view)?;
            json(&export(session, graph, format)?)
        }
        Request::Controller(job) => {
            let controller = service.session(&job)?.solution().controller();
            json(&controller.ok_or("Only a realizable recipe has a controller.")?.to_json())
        }
        Request::Highlight { .. } | Request::DecodeLink { .. } | Request::Check(_) | Request::Solve(_) => {
            Err("This request belongs to the first look.".into())
        }
    }
}

/// The job's session, with its properties checked if the play is one of theirs.
fn ready_for<'a>(service: &'a mut Service, job: &Job, play: &PlayRequest) -> Result<&'a mut Session, String> {
    let kept = service.solved(job).map_err(sentence)?;
    if matches!(play, PlayRequest::Property(_)) && !kept.verified {
        kept.session.verify(watched(job.limits)).map_err(sentence)?;
        kept.verified = true;
    }
    Ok(&mut kept.session)
}

fn graph<'a>(service: &'a mut Service, view: &ArenaView) -> Result<(&'a mut Session, Graph), String> {
    let session = ready_for(service, &view.job, &view.play)?;
    let graph = session.graph(&view.part, &view.play, watched(view.job.limits));
    Ok((session, graph))
}

fn export(session: &mut Session, graph: Graph, format: Format) -> Reply {
    match format {
        Format::Svg => Ok(playground::graph_to_svg(&graph)),
        Format::Dot => Ok(playground::graph_to_dot(&graph)),
        Format::Json => {
            let in_full = graph.nodes.iter().take(MOST_EXPORTED_STATES);
            let states = in_full.filter_map(|node| Some(session.state(node.id)?.state)).collect();
            json(&Exported { graph, states })
        }
    }
}

fn encode_link(contents: &str) -> Result<String, String> {
    if contents.len() > link::MOST_BYTES {
        return Err(format!("A link holds at most {} MB. Send the files instead.", link::MOST_BYTES >> 20));
    }
    Ok(link::encode(&serde_json::from_str(contents).map_err(|error| error.to_string())?))
}
