import { convertTile } from "../convert/tile-job.js";
import { checkTile } from "../verify/tile-job.js";

const JOBS = { convertTile, checkTile };

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export function runJob<Name extends JobName>(
  name: Name,
  request: JobRequest<Name>,
): Promise<JobResult<Name>> {
  return JOBS[name](request as never) as Promise<JobResult<Name>>;
}
