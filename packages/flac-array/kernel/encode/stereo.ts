import { isSideChannel, LEFT_SIDE, MID_SIDE, SIDE_RIGHT } from "../common/format";
import { isConstant, LEFT, MID, padPlane, RIGHT, SIDE } from "./planes";
import { glance, surveyedBits, surveyedOrder } from "./survey";

const INDEPENDENT: i32 = 1;
/** The bits a sample that a pairing must seem to save, since the estimates are rough. */
const MARGIN: f64 = 0.0625;

/** False if a difference needs 33 bits, when the side channel would be of no use anyway. */
function computeMidAndSide(count: i32): bool {
  let overflows = i32x4.splat(0);
  for (let at = 0; at < count * 4; at += 16) {
    const left = v128.load(LEFT + at);
    const right = v128.load(RIGHT + at);
    const side = i32x4.sub(left, right);
    overflows = v128.or(overflows, v128.and(v128.xor(left, right), v128.xor(left, side)));
    v128.store(SIDE + at, side);
    v128.store(MID + at, i32x4.add(right, i32x4.shr_s(side, 1)));
  }
  padPlane(MID, count);
  padPlane(SIDE, count);
  return i32x4.bitmask(overflows) === 0;
}

function estimate(plane: usize, count: i32): f64 {
  glance(plane, count);
  return surveyedBits(surveyedOrder);
}

/** The channel assignment that should make a frame of two channels smallest. */
export function chooseAssignment(count: i32): i32 {
  if (isConstant(RIGHT, count) || !computeMidAndSide(count)) return INDEPENDENT;
  const left = estimate(LEFT, count);
  const right = estimate(RIGHT, count);
  const mid = estimate(MID, count);
  const partner = min(mid, min(left, right));
  if (partner + estimate(SIDE, count) + MARGIN >= left + right) return INDEPENDENT;
  if (partner === right) return SIDE_RIGHT;
  return partner === left ? LEFT_SIDE : MID_SIDE;
}

export function planeOf(assignment: i32, channel: i32): usize {
  if (isSideChannel(assignment, channel)) return SIDE;
  if (channel === 1) return RIGHT;
  return assignment === MID_SIDE ? MID : LEFT;
}
