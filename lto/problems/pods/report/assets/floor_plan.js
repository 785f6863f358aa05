// The floor to scale: streets, the homes of pods, stations, and a circle at each intersection.

const FLOOR_MARGIN = { left: 64, right: 44, top: 36, bottom: 48 };

class FloorPlan {
  constructor(floor, corners) {
    const xs = [...floor.xs, ...floor.homes.map(([x]) => x), ...floor.stations.map(([, x]) => x)];
    const ys = [
      ...floor.ys,
      ...floor.homes.map(([, y]) => y),
      ...floor.stations.map(([, , y]) => y),
    ];
    Object.assign(this, {
      floor,
      corners,
      shareOf: () => 0,
      west: smallest(xs),
      north: largest(ys),
    });
    Object.assign(this, { breadth: largest(xs) - this.west, depth: this.north - smallest(ys) });
    this.canvas = find("#floor");
    this.canvas.style.aspectRatio = clamp((this.breadth + 12) / (this.depth + 12), 1.9, 2.8);
    this.repaint = surface(this.canvas, (pen, width, height) => this.paint(pen, width, height));
    explainOnHover(this.canvas, (x, y) => this.describe(x, y));
  }

  /** `shareOf` gives an intersection's load, from 0 to 1. */
  shade(shareOf) {
    this.shareOf = shareOf;
    this.repaint();
  }

  x(metres) {
    return this.left + (metres - this.west) * this.scale;
  }

  y(metres) {
    return this.top + (this.north - metres) * this.scale;
  }

  paint(pen, width, height) {
    const { left, right, top, bottom } = FLOOR_MARGIN;
    const [across, down] = [width - left - right, height - top - bottom].map((n) => Math.max(1, n));
    this.scale = Math.min(across / (this.breadth || 1), down / (this.depth || 1));
    this.left = left + (across - this.breadth * this.scale) / 2;
    this.top = top + (down - this.depth * this.scale) / 2;
    const gaps = [this.floor.xs, this.floor.ys].flatMap((at) =>
      at.slice(1).map((m, k) => m - at[k]),
    );
    this.radius = clamp(0.36 * smallest(gaps) * this.scale, 2, 16);
    this.paintStreets(pen);
    this.paintHomes(pen);
    this.paintLoads(pen);
    this.paintStations(pen);
  }

  paintStreets(pen) {
    const { xs, ys } = this.floor;
    const [west, east] = [this.x(xs[0]), this.x(xs.at(-1))];
    const [north, south] = [this.y(ys.at(-1)), this.y(ys[0])];
    for (const x of xs) box(pen, "line", this.x(x) - 1, north, 2, south - north);
    for (const y of ys) box(pen, "line", west, this.y(y) - 1, east - west, 2);
    const sparse = (streets, pixels) => spacedOut(streets, pixels / this.scale);
    const below = this.top + this.depth * this.scale + 36;
    for (const x of sparse(xs, 48))
      write(pen, `${amount(x)} m`, this.x(x), below, { align: "center" });
    for (const y of sparse(ys, 20))
      write(pen, `${amount(y)} m`, this.left - 22, this.y(y), { align: "right" });
  }

  paintHomes(pen) {
    const side = clamp(0.8 * this.scale, 1.5, 9);
    for (const [x, y, moved] of this.floor.homes) {
      box(pen, moved ? "moved" : "parked", this.x(x) - side / 2, this.y(y) - side / 2, side, side);
    }
  }

  paintLoads(pen) {
    for (const corner of this.corners) {
      const share = clamp(this.shareOf(corner), 0, 1);
      pen.beginPath();
      pen.arc(
        this.x(corner.x),
        this.y(corner.y),
        this.radius * (0.2 + 0.8 * Math.sqrt(share)),
        0,
        2 * Math.PI,
      );
      Object.assign(pen, {
        fillStyle: loadColour(share),
        strokeStyle: colour("quiet"),
        lineWidth: 0.6,
      });
      pen.fill();
      pen.stroke();
    }
  }

  /** A name is written on the side that faces away from the floor, if no other is in its way. */
  paintStations(pen) {
    const written = [];
    for (const [name, metresX, metresY] of this.floor.stations) {
      const [x, y] = [this.x(metresX), this.y(metresY)];
      box(pen, "station", x - 5, y - 5, 10, 10);
      const half = Math.min(80, pen.measureText(name).width) / 2;
      const line = y + (metresY < this.north - this.depth / 2 ? 16 : -15);
      if (
        written.some(
          ([at, on, reach]) => Math.abs(at - x) < reach + half + 2 && Math.abs(on - line) < 12,
        )
      )
        continue;
      write(pen, name, x, line, { align: "center", fill: "ink", room: 80 });
      written.push([x, line, half]);
    }
  }

  describe(pointerX, pointerY) {
    const near = (x, y, reach) => Math.hypot(this.x(x) - pointerX, this.y(y) - pointerY) <= reach;
    const stations = this.floor.stations.filter(([, x, y]) => near(x, y, 8));
    const corners = this.corners.filter(({ x, y }) => near(x, y, this.radius + 2)).slice(0, 1);
    return [
      ...stations.map(([name]) => `Station ${name}`),
      ...corners.map(
        ({ x, y, mean, peak }) =>
          `Intersection at ${x}, ${y}\nAverage load ${amount(mean)}, highest ${amount(peak)}`,
      ),
    ].join("\n");
  }
}

function spacedOut(positions, least) {
  const kept = [];
  for (const at of positions) if (!(at - kept.at(-1) < least)) kept.push(at);
  return kept;
}

function loadColour(share) {
  const channels = (name) =>
    colour(name)
      .match(/\w\w/g)
      .map((hex) => parseInt(hex, 16));
  const [low, high] = (share < 0.5 ? ["load-none", "load-half"] : ["load-half", "load-full"]).map(
    channels,
  );
  const mix = share < 0.5 ? 2 * share : 2 * share - 1;
  return `rgb(${low.map((value, k) => Math.round(value + mix * (high[k] - value)))})`;
}
