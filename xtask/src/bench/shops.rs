//! Random shops, drawn as Taillard (1993) does: each job visits every machine once, for 1 to 99 minutes.

use super::families::list;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shop {
    Plain,
    /// Up to two more machines can do each operation, each in a time of its own.
    Flexible,
    /// A job stays on its machine until the next is free.
    NoBuffers,
}

impl Shop {
    pub fn model(self, jobs: u32, machines: u32, rng: &mut Rng) -> String {
        let mut minutes = Vec::new();
        for job in 0..jobs {
            let mut route: Vec<_> = (0..machines).collect();
            rng.shuffle(&mut route);
            for (machine, step) in route.into_iter().zip(1..) {
                let mut able = vec![machine];
                if self == Self::Flexible {
                    able.extend([rng.u32(0..machines), rng.u32(0..machines)]);
                }
                able.sort_unstable();
                able.dedup();
                minutes.extend(
                    able.iter().map(|own| format!("minutes(j{job}, {step}, m{own}) = {}", rng.u32(1..100))),
                );
            }
        }
        let order = |job| {
            let finish = if self == Self::NoBuffers { format!("; finish(j{job})") } else { String::new() };
            format!("({}{finish})", list(machines, "; ", |step| format!("operation(j{job}, {})", step + 1)))
        };
        let plant = match self {
            Self::NoBuffers => include_str!("../../families/no-buffers.template"),
            _ => include_str!("../../families/with-buffers.template"),
        };
        include_str!("../../families/shop.template")
            .replace("$PLANT", plant)
            .replace("$JOBS", &list(jobs, ", ", |job| format!("j{job}")))
            .replace("$OPS", &machines.to_string())
            .replace("$MACHINES", &list(machines, ", ", |machine| format!("m{machine}")))
            .replace("$ORDERS", &list(jobs, "\n  || ", order))
            .replace("$MINUTES", &minutes.join(",\n  "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_visits_each_machine_and_only_a_flexible_one_has_more() {
        let model = |shop: Shop, seed| shop.model(5, 4, &mut Rng::with_seed(seed));
        let options = |shop| model(shop, 1).matches(") = ").count();
        assert_eq!(options(Shop::Plain), 20);
        assert!((21..=60).contains(&options(Shop::Flexible)));
        assert_eq!(model(Shop::Plain, 1).matches(", m3) = ").count(), 5);
        assert_eq!(model(Shop::NoBuffers, 1).matches("; finish(j").count(), 5);
        assert_ne!(model(Shop::Plain, 1), model(Shop::Plain, 2));
    }
}
