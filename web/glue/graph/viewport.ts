import { Camera } from "./camera";

/** Pan and zoom for the SVG drawing that the page puts in `element`. */
export class Viewport {
  private readonly camera: Camera;

  constructor(element: HTMLElement) {
    this.camera = new Camera(element, () => {
      const { x, y, scale } = this.camera;
      element.querySelector("svg > g")?.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    });
  }

  fit(width: number, height: number, least: number): void {
    this.camera.fit({ x: width, y: height }, least);
  }

  reach(x: number, y: number): void {
    this.camera.reach({ x, y });
  }

  zoom(factor: number): void {
    this.camera.zoom(factor);
  }
}
