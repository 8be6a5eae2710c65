"use strict";
// Draws a mesh into pixels. A canvas path per triangle would take seconds for a large mesh, and WebGL is not always there.
class MapRenderer {
  static AIR = MapRenderer.pixel(0xffffff);
  static COIL = MapRenderer.pixel(0xf3e1d0);

  // From 0xRRGGBB to the byte order of ImageData.
  static pixel(rgb) {
    return 0xff000000 | (rgb & 0xff) << 16 | rgb & 0xff00 | rgb >> 16 & 0xff;
  }

  constructor(mesh) {
    this.mesh = mesh;
    this.screen = new Float64Array(mesh.points.length);
  }

  // A value per corner: its triangle's own, or the mean of the triangles that share the vertex and the region.
  cornerValues(values, smooth) {
    const corners = new Float32Array(this.mesh.triangles.length);
    if (!smooth) return corners.map((_, corner) => values[corner / 3 | 0]);
    const nodes = this.nodes ??= this.sharedCorners(), counts = new Float32Array(corners.length);
    nodes.forEach((node, corner) => { corners[node] += values[corner / 3 | 0]; counts[node]++; });
    return corners.map((_, corner) => corners[nodes[corner]] / counts[nodes[corner]]);
  }

  sharedCorners() {
    const { points, triangles, regions } = this.mesh;
    const first = new Int32Array(points.length / 2).fill(-1), next = new Int32Array(triangles.length);
    return triangles.map((vertex, corner) => {
      let node = first[vertex];
      while (node >= 0 && regions[node / 3 | 0] !== regions[corner / 3 | 0]) node = next[node];
      if (node >= 0) return node;
      next[corner] = first[vertex];
      return first[vertex] = corner;
    });
  }

  // The view puts the drawing's point (x, y) at the centre, with `scale` pixels to its unit.
  draw(context, view, style) {
    const { width, height } = context.canvas, { points, triangles, slivers, regions, coloured, coils } = this.mesh;
    if (this.image?.width !== width || this.image.height !== height) {
      this.image = context.createImageData(width, height);
      this.pixels = new Int32Array(this.image.data.buffer);
      this.owners = new Int32Array(width * height);
    }
    for (let i = 0; i < points.length; i += 2) {
      this.screen[i] = width / 2 + (points[i] - view.x) * view.scale;
      this.screen[i + 1] = height / 2 - (points[i + 1] - view.y) * view.scale;
    }
    this.pixels.fill(MapRenderer.AIR);
    this.owners.fill(-1);
    const air = Int32Array.of(MapRenderer.AIR), coil = Int32Array.of(MapRenderer.COIL);
    const coloursOf = t => t < 0 ? air : coloured[t] || style.air ? style.colours : coils[regions[t]] ? coil : air;
    for (let t = 0; t < triangles.length / 3; t++) {
      this.shade(2 * triangles[3 * t], 2 * triangles[3 * t + 1], 2 * triangles[3 * t + 2], t, style, coloursOf(t));
    }
    // The slivers between chords and arcs lie over the straight triangles. Their corners are the last points.
    slivers.forEach((owner, i) => {
      const first = points.length - 6 * (slivers.length - i);
      this.shade(first, first + 2, first + 4, owner, style, coloursOf(owner));
    });
    if (style.mesh) this.darkenEdges();
    context.putImageData(this.image, 0, 0);
  }

  // The place on a scale of so many steps, as a linear function of the pixel, over triangle t.
  ramp(t, { corners, low, top }, count) {
    if (count === 1) return { origin: 0, slopeX: 0, slopeY: 0 };
    const s = this.screen, triangles = this.mesh.triangles;
    const a = 2 * triangles[3 * t], b = 2 * triangles[3 * t + 1], c = 2 * triangles[3 * t + 2];
    const ux = s[b] - s[a], uy = s[b + 1] - s[a + 1], vx = s[c] - s[a], vy = s[c + 1] - s[a + 1];
    const du = corners[3 * t + 1] - corners[3 * t], dv = corners[3 * t + 2] - corners[3 * t];
    const steps = count / (top - low), inverse = steps / (ux * vy - uy * vx);
    const slopeX = (du * vy - dv * uy) * inverse, slopeY = (dv * ux - du * vx) * inverse;
    return { origin: (corners[3 * t] - low) * steps - slopeX * s[a] - slopeY * s[a + 1], slopeX, slopeY };
  }

  // Fills the corners a, b and c, which are offsets into the screen's points, as a part of triangle t.
  shade(a, b, c, t, style, colours) {
    const { screen, pixels, owners } = this, { width, height } = this.image, last = colours.length - 1;
    const { origin, slopeX, slopeY } = this.ramp(t, style, colours.length);
    let swap;
    if (screen[a + 1] > screen[b + 1]) swap = a, a = b, b = swap;
    if (screen[b + 1] > screen[c + 1]) swap = b, b = c, c = swap;
    if (screen[a + 1] > screen[b + 1]) swap = a, a = b, b = swap;
    const bottom = Math.min(screen[c + 1], height);
    for (let y = Math.max(Math.ceil(screen[a + 1] - 0.5), 0); y + 0.5 < bottom; y++) {
      const row = y + 0.5, x0 = this.crossing(a, c, row);
      const x1 = row < screen[b + 1] ? this.crossing(a, b, row) : this.crossing(b, c, row);
      const right = Math.min(Math.max(x0, x1), width);
      for (let x = Math.max(Math.ceil(Math.min(x0, x1) - 0.5), 0); x + 0.5 < right; x++) {
        pixels[y * width + x] = colours[Math.max(0, Math.min(last, origin + slopeX * (x + 0.5) + slopeY * row)) | 0];
        owners[y * width + x] = t;
      }
    }
  }

  crossing(upper, lower, y) {
    const s = this.screen;
    return s[upper] + (s[lower] - s[upper]) * (y - s[upper + 1]) / (s[lower + 1] - s[upper + 1]);
  }

  // A pixel lies on an edge when a neighbour belongs to another triangle, which costs the same for any size of mesh.
  darkenEdges() {
    const { pixels, owners } = this, width = this.image.width;
    for (let i = width; i < pixels.length; i++) {
      if (owners[i] !== owners[i - width] || i % width > 0 && owners[i] !== owners[i - 1]) {
        pixels[i] = 0xff000000 | (pixels[i] >> 1 & 0x7f7f7f) + 0x303030;
      }
    }
  }

  // The triangle at a pixel of the last picture, or -1.
  ownerAt(x, y) {
    const { width, height } = this.image;
    return x >= 0 && y >= 0 && x < width && y < height ? this.owners[Math.floor(y) * width + Math.floor(x)] : -1;
  }
}
