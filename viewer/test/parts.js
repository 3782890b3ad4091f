// The DSTV files that the browser test shows.

/**
 * @param {string} mark
 * @param {string} profile
 * @param {string} code
 * @param {number[]} sizes from the length to the radius
 * @param {string} blocks which start on line 26
 */
function nc1(mark, profile, code, sizes, blocks) {
  const header = ["Hall 2", "D1", mark, mark, "S355J2", 1, profile, code, ...sizes, 0, 0, 0, 0, 0, 0];
  return `ST\n${header.map((field) => `  ${field}\n`).join("")}\n\n\n\n${blocks.trim()}\nEN\n`;
}

/**
 * 400 × 200 × 10.
 * @param {string} mark
 * @param {string} blocks
 */
export const plate = (mark, blocks) => nc1(mark, "PL10", "B", [400, 200, 0, 0, 10, 0], blocks);

const BEAM = `
AK
  v 0 0
  900 0
  900 300
  140 300
  140 255
  0 255
  0 0
AK
  o 140 0
  900 0
  900 150
  140 150
  140 0
AK
  u 0 0
  900 0
  900 150
  0 150
  0 0
BO
  v 45 90 22
  v 45 160 22
  v 45 233 22
  v 110 90 22
  v 110 160 22
  v 420 150 120
  v 820 28 18
  o 300 35 18
  o 300 115 18
  o 370 35 18
  o 370 115 18
SI
  v 190 130 0 30 B101
PU
  o 520 10
  520 140
  600 140
  600 10
  520 10`;

export const JOB = {
  "B101.nc1": nc1("B101", "IPE300", "I", [900, 300, 150, 10.7, 7.1, 15], BEAM),
  "C204.nc1": nc1("C204", "UPE200", "U", [1400, 200, 80, 11, 6, 13], "BO\n  v 60 70 18\n  v 60 130 18"),
  "L310.nc1": nc1("L310", "L80x8", "L", [700, 80, 80, 8, 8, 10], "BO\n  v 40 45 18\n  v 75 45 18"),
  "P402.nc1": plate("P402", "BO\n  v 50 60 22\n  v 450 60 22"),
  "P403.nc1": plate("P403", "BO\n  v 60 100 22\n  v 235 100 22\nKA\n  200 0 200 200 90 12"),
  "P404.nc1": plate("P404", "BO\n  v 200 100 120"),
  "T501.nc1": nc1("T501", "RHS120x80x5", "M", [1200, 120, 80, 5, 5, 10], "BO\n  v 80 60 18\n  h 80 60 18"),
};
