// An entry's instances in space: what is under a ray, and what is lit up.

import {
  Box3,
  BufferGeometry,
  DoubleSide,
  Group,
  type Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Raycaster,
  SphereGeometry,
  Vector3,
} from "three";
import { type Entry, type Highlight, loadModel, type Model } from "./data";
import { matrix, Shape } from "./shape";

export interface Hit {
  instance: number;
  id: string;
  model: Model;
  face: number;
  point: Vector3;
}

const LIT = new MeshLambertMaterial({ polygonOffset: true, polygonOffsetFactor: 0.5, polygonOffsetUnits: 1 });
/** Shows faintly what other steel hides. */
const GHOST = new MeshBasicMaterial({ transparent: true, opacity: 0.25, depthTest: false, side: DoubleSide });
const PIN = new MeshBasicMaterial({ color: "#1c232b", transparent: true, depthTest: false });

export class Assembly extends Group {
  /** Taken from every position, since single precision cannot hold the coordinates of a site. */
  readonly origin: Vector3;
  readonly bounds = new Box3();
  /** Marks a finding's position; its radius is 1. */
  readonly pin = new Mesh(new SphereGeometry(1, 16, 8), PIN);
  private readonly places: Matrix4[];
  /** Each model's shape, and which instances it draws. */
  private readonly shapes = new Map<number, { shape: Shape; members: number[] }>();
  private lit: Mesh[] = [];

  constructor(private readonly instances: Entry["instances"]) {
    super();
    this.origin = new Vector3().fromArray(instances[0]?.frame.slice(9) ?? [0, 0, 0]);
    this.places = instances.map(({ frame }) => {
      const place = matrix(frame);
      return place.setPosition(new Vector3().setFromMatrixPosition(place).sub(this.origin));
    });
    const users = new Map<number, number[]>();
    for (const [i, { model }] of instances.entries()) {
      if (!users.get(model)?.push(i)) users.set(model, [i]);
    }
    for (const [model, members] of users) {
      const shape = new Shape(
        loadModel(model),
        members.flatMap((i) => this.places[i] ?? []),
      );
      this.shapes.set(model, { shape, members });
      this.add(shape);
      this.bounds.expandByObject(shape.body);
    }
    this.add(Object.assign(this.pin, { visible: false, renderOrder: 1 }));
  }

  hit(ray: Raycaster): Hit | undefined {
    let nearest: Hit | undefined;
    let distance = Number.POSITIVE_INFINITY;
    for (const { shape, members } of this.shapes.values()) {
      const [first] = ray.intersectObject(shape.body);
      if (!first || first.distance >= distance) continue;
      const instance = members[first.instanceId ?? 0] ?? 0;
      const face = shape.faceOf(first.faceIndex ?? 0);
      distance = first.distance;
      nearest = {
        instance,
        id: this.instances[instance]?.id ?? "",
        model: shape.model,
        face,
        point: first.point,
      };
    }
    return nearest;
  }

  /** Lights up these and nothing else, and returns the box round them. */
  highlight(highlights: Highlight[], colour: string): Box3 {
    const [points, normals]: [Vector3[], Vector3[]] = [[], []];
    for (const [instance, face] of highlights) {
      const shape = this.shapes.get(this.instances[instance]?.model ?? -1)?.shape;
      const place = this.places[instance];
      if (!shape || !place) continue;
      const read = (name: string, corner: number) =>
        new Vector3().fromBufferAttribute(shape.body.geometry.getAttribute(name), corner);
      for (const corner of shape.triangles(face)) {
        points.push(read("position", corner).applyMatrix4(place));
        normals.push(read("normal", corner).transformDirection(place));
      }
    }
    const geometry = new BufferGeometry().setFromPoints(points);
    geometry.setAttribute("normal", new BufferGeometry().setFromPoints(normals).getAttribute("position"));
    for (const mesh of this.lit) mesh.removeFromParent().geometry.dispose();
    LIT.color.set(colour);
    LIT.emissive.set(colour).multiplyScalar(0.3);
    GHOST.color.set(colour);
    this.lit = [LIT, GHOST].map((material) => new Mesh(geometry, material));
    this.add(...this.lit);
    return new Box3().setFromPoints(points);
  }

  release() {
    for (const { shape } of this.shapes.values()) shape.release();
    for (const mesh of [...this.lit, this.pin]) mesh.geometry.dispose();
  }
}
