/** Rewrites shapes without data. */
import { entry, finish, job } from './common.js';

const [{ rewrite }, { readRdf }] = await Promise.all([entry('index'), entry('node')]);
const shapes = await readRdf(job.shapes);
const { dataset, recursive } = rewrite(await readRdf(job.ontology), shapes);
finish({ input: shapes.size, output: dataset.size, recursive });
