// One model, drawn at all its places with a few calls to the graphics card.

import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  Float32BufferAttribute,
  Group,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  type Material,
  Matrix4,
  MeshBasicMaterial,
  MeshLambertMaterial,
  PlaneGeometry,
  SRGBColorSpace,
} from "three";
import { type Frame, type Model, STEP, type Text } from "./data";

const MARK_COLOUR = "#7b1fa2";
/** The height of text that states none, in mm. */
const USUAL_TEXT_HEIGHT = 10;

// Pushed back, so that edges and marks on it show.
const STEEL = new MeshLambertMaterial({
  color: "#aab6c3",
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 2,
});
const EDGE = instancedLines("#1c232b");
const STROKE = instancedLines(MARK_COLOUR);

/** three.js instances only meshes, but its line shader can read the same attribute. */
function instancedLines(color: string): Material {
  return Object.assign(new LineBasicMaterial({ color }), { defines: { USE_INSTANCING: "" } });
}

export function matrix(frame: Frame): Matrix4 {
  return new Matrix4().fromArray([0, 3, 6, 9].flatMap((i) => [...frame.slice(i, i + 3), i === 9 ? 1 : 0]));
}

export class Shape extends Group {
  readonly body: InstancedMesh;
  /** For each face, the count of triangles up to and including its own. */
  private readonly faceEnds: number[];
  private readonly owned: { dispose(): void }[] = [];

  constructor(
    readonly model: Model,
    private readonly places: Matrix4[],
  ) {
    super();
    let count = 0;
    this.faceEnds = model.faces.map((face) => {
      count += face[3];
      return count;
    });
    const geometry = new BufferGeometry().setIndex(model.triangles);
    geometry.setAttribute("position", millimetres(model.positions));
    geometry.setAttribute("normal", new Float32BufferAttribute(model.normals, 3)).normalizeNormals();
    this.body = this.addMesh(geometry, STEEL);
    this.addLines(model.edges, EDGE);
    this.addLines(model.strokes, STROKE);
    for (const text of model.texts) this.addText(text);
  }

  faceOf(triangle: number): number {
    return this.faceEnds.findIndex((end) => triangle < end);
  }

  /** The triangles of a face, or of all. */
  triangles(face?: number): number[] {
    if (face === undefined) return this.model.triangles;
    return this.model.triangles.slice(3 * (this.faceEnds[face - 1] ?? 0), 3 * (this.faceEnds[face] ?? 0));
  }

  release() {
    for (const resource of this.owned) resource.dispose();
  }

  private addMesh(geometry: BufferGeometry, material: Material): InstancedMesh {
    const mesh = new InstancedMesh(geometry, material, this.places.length);
    for (const [i, place] of this.places.entries()) mesh.setMatrixAt(i, place);
    this.add(mesh);
    this.owned.push(mesh, geometry);
    return mesh;
  }

  private addLines(polylines: number[][], material: Material) {
    if (polylines.length === 0) return;
    const ends: number[] = [];
    for (const line of polylines) {
      for (let i = 0; i + 6 <= line.length; i += 3) ends.push(...line.slice(i, i + 6));
    }
    const geometry = new InstancedBufferGeometry();
    geometry.instanceCount = this.places.length;
    geometry.setAttribute("position", millimetres(ends));
    geometry.setAttribute("instanceMatrix", new InstancedBufferAttribute(this.body.instanceMatrix.array, 16));
    this.add(Object.assign(new LineSegments(geometry, material), { frustumCulled: false }));
    this.owned.push(geometry);
  }

  private addText({ text, height, frame }: Text) {
    // In pixels: the font's size, the height of its capitals, and the room above and below its baseline.
    const [size, capitals, above, below, widest] = [64, 46, 64, 20, 4096];
    const canvas = document.createElement("canvas");
    const pen = canvas.getContext("2d");
    if (!pen || !text.trim()) return;
    const font = `bold ${size}px sans-serif`;
    pen.font = font;
    canvas.width = Math.max(1, Math.min(Math.ceil(pen.measureText(text).width), widest));
    canvas.height = above + below;
    Object.assign(pen, { font, fillStyle: MARK_COLOUR }).fillText(text, 0, above, widest);
    const scale = (height > 0 ? height : USUAL_TEXT_HEIGHT) / capitals;
    const geometry = new PlaneGeometry(canvas.width, canvas.height)
      .translate(canvas.width / 2, canvas.height / 2 - below, 0)
      .scale(scale, scale, 1)
      .applyMatrix4(matrix(frame));
    const map = Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
    const material = new MeshBasicMaterial({ map, transparent: true, depthWrite: false });
    this.addMesh(geometry, material);
    this.owned.push(map, material);
  }
}

function millimetres(steps: number[]): BufferAttribute {
  return new BufferAttribute(
    Float32Array.from(steps, (count) => count * STEP),
    3,
  );
}
