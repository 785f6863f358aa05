// Draws the floor to scale: streets, the homes of pods, stations, and a circle at each
// intersection. Places have an `x` and a `y` in metres, with y to the north.

const FLOOR_MARGIN = { left: 64, right: 44, top: 36, bottom: 48 };
const STATION_SIDE = 10;
const STATION_NAME_ROOM = 80;

class FloorPlan {
  constructor(floor) {
    this.streetsX = floor.streetsX;
    this.streetsY = floor.streetsY;
    this.homes = rowsOf(floor.homes);
    this.stations = rowsOf(floor.stations);
    // Column by column, as the loads are numbered. Traffic gives each its `mean` and `peak` load.
    this.intersections = floor.streetsX.flatMap((x) => floor.streetsY.map((y) => ({ x, y })));
    this.shareOf = () => 0;

    const places = [...this.homes, ...this.stations];
    const xs = [...this.streetsX, ...places.map((place) => place.x)];
    const ys = [...this.streetsY, ...places.map((place) => place.y)];
    this.westM = smallest(xs);
    this.northM = largest(ys);
    this.breadthM = largest(xs) - this.westM;
    this.depthM = this.northM - smallest(ys);

    const canvas = find("#floor");
    canvas.style.aspectRatio = clamp((this.breadthM + 12) / (this.depthM + 12), 1.9, 2.8);
    this.repaint = keepPainted(canvas, (pen, width, height) => this.paint(pen, width, height));
    explainOnHover(canvas, (x, y) => this.tooltipAt({ x, y }));
  }

  /** Sizes and colours the circles. `shareOf` gives an intersection's load, from 0 to 1. */
  shade(shareOf) {
    this.shareOf = shareOf;
    this.repaint();
  }

  x(metres) {
    return this.left + (metres - this.westM) * this.pixelsPerMetre;
  }

  y(metres) {
    return this.top + (this.northM - metres) * this.pixelsPerMetre;
  }

  pixelOf(place) {
    return { x: this.x(place.x), y: this.y(place.y) };
  }

  paint(pen, width, height) {
    this.layOut(width, height);
    this.paintStreets(pen);
    this.paintAxes(pen);
    this.paintHomes(pen);
    this.paintLoads(pen);
    this.paintStations(pen);
  }

  /** Centres the floor, as large as fits, and sizes the circles so that they don't touch. */
  layOut(width, height) {
    const { left, right, top, bottom } = FLOOR_MARGIN;
    const across = Math.max(1, width - left - right);
    const down = Math.max(1, height - top - bottom);
    this.pixelsPerMetre = Math.min(across / (this.breadthM || 1), down / (this.depthM || 1));
    this.left = left + (across - this.breadthM * this.pixelsPerMetre) / 2;
    this.top = top + (down - this.depthM * this.pixelsPerMetre) / 2;

    const shortestBlockM = smallest([...gapsBetween(this.streetsX), ...gapsBetween(this.streetsY)]);
    this.fullRadius = clamp(0.36 * shortestBlockM * this.pixelsPerMetre, 2, 16);
  }

  paintStreets(pen) {
    const left = this.x(this.streetsX[0]);
    const top = this.y(this.streetsY.at(-1));
    const width = this.x(this.streetsX.at(-1)) - left;
    const height = this.y(this.streetsY[0]) - top;
    for (const metres of this.streetsX) {
      fillBox(pen, "line", { left: this.x(metres) - 1, top, width: 2, height });
    }
    for (const metres of this.streetsY) {
      fillBox(pen, "line", { left, top: this.y(metres) - 1, width, height: 2 });
    }
  }

  /** Writes the metres of as many streets as there is room for. */
  paintAxes(pen) {
    const below = this.top + this.depthM * this.pixelsPerMetre + 36;
    for (const metres of spacedOut(this.streetsX, 48 / this.pixelsPerMetre)) {
      writeText(pen, `${amount(metres)} m`, { x: this.x(metres), y: below, align: "center" });
    }
    const beside = this.left - 22;
    for (const metres of spacedOut(this.streetsY, 20 / this.pixelsPerMetre)) {
      writeText(pen, `${amount(metres)} m`, { x: beside, y: this.y(metres), align: "right" });
    }
  }

  paintHomes(pen) {
    const side = clamp(0.8 * this.pixelsPerMetre, 1.5, 9);
    for (const home of this.homes) {
      fillSquare(pen, home.inUse ? "moved" : "parked", this.pixelOf(home), side);
    }
  }

  paintLoads(pen) {
    pen.strokeStyle = colour("quiet");
    pen.lineWidth = 0.6;
    for (const intersection of this.intersections) {
      const { x, y } = this.pixelOf(intersection);
      const share = clamp(this.shareOf(intersection), 0, 1);
      const radius = this.fullRadius * (0.2 + 0.8 * Math.sqrt(share));
      pen.fillStyle = loadColour(share);
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    }
  }

  /** A name is written on the side that faces away from the floor, if no other is in its way. */
  paintStations(pen) {
    const labels = [];
    for (const station of this.stations) {
      const centre = this.pixelOf(station);
      fillSquare(pen, "station", centre, STATION_SIDE);

      const isInTheSouth = station.y < this.northM - this.depthM / 2;
      const x = centre.x;
      const y = centre.y + (isInTheSouth ? 16 : -15);
      const halfWidth = Math.min(STATION_NAME_ROOM, textWidth(pen, station.name)) / 2;
      const label = { x, y, halfWidth };
      if (labels.some((other) => labelsOverlap(other, label))) continue;

      writeText(pen, station.name, { x, y, align: "center", fill: "ink", room: STATION_NAME_ROOM });
      labels.push(label);
    }
  }

  tooltipAt(pointer) {
    const pixelsTo = (place) => {
      const { x, y } = this.pixelOf(place);
      return Math.hypot(x - pointer.x, y - pointer.y);
    };
    const stations = this.stations.filter((station) => pixelsTo(station) <= 8);
    const lines = stations.map((station) => `Station ${station.name}`);

    const intersection = this.intersections.find((place) => pixelsTo(place) <= this.fullRadius + 2);
    if (intersection) {
      const { x, y, mean, peak } = intersection;
      lines.push(`Intersection at ${x}, ${y}`);
      lines.push(`Average load ${amount(mean)}, highest ${amount(peak)}`);
    }
    return lines.join("\n");
  }
}

function labelsOverlap(one, other) {
  const overlapAcross = Math.abs(one.x - other.x) < one.halfWidth + other.halfWidth + 2;
  return overlapAcross && Math.abs(one.y - other.y) < 12;
}

/** The distance from each of these ascending positions to the next. */
function gapsBetween(positions) {
  return range(positions.length - 1).map((index) => positions[index + 1] - positions[index]);
}

/** Thins out ascending positions until they are `leastGap` apart. */
function spacedOut(positions, leastGap) {
  const kept = [];
  for (const position of positions) {
    if (!kept.length || position - kept.at(-1) >= leastGap) kept.push(position);
  }
  return kept;
}

/** The colour of a load from 0 to 1, on the legend's scale. */
function loadColour(share) {
  if (share < 0.5) return mixedColour("load-none", "load-half", 2 * share);
  return mixedColour("load-half", "load-full", 2 * share - 1);
}

/** The colour that is a `share` of the way from one named colour to another. */
function mixedColour(fromName, toName, share) {
  const from = channelsOf(fromName);
  const to = channelsOf(toName);
  const mixed = from.map((value, channel) => Math.round(value + share * (to[channel] - value)));
  return `rgb(${mixed.join(",")})`;
}

/** The red, green and blue of a named colour. */
function channelsOf(name) {
  const hexPairs = colour(name).match(/\w\w/g);
  return hexPairs.map((hex) => parseInt(hex, 16));
}
