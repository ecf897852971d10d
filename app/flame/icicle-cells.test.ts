import { expect, test } from 'vitest';
import { readOne } from '../../engine/testing/plans.ts';
import { icicleCells } from './icicle-cells.ts';

const plan = readOne(
  ['Append', '  ->  Sort', '        ->  Result', ...Array.from({ length: 3 }, () => '  ->  Result')].join(
    '\n',
  ),
);
const WEIGHTS = [100, 80, 40, 5, 6, 5];
const cells = (focus, kept) =>
  icicleCells(plan.nodes[focus], WEIGHTS, 0.1, plan.nodes[kept]).map(({ node, left, width, mergedCount }) => [
    node.id,
    Math.round(left * 100),
    Math.round(width * 100),
    mergedCount,
  ]);

test('narrow neighbours share one cell, unless one is selected', () => {
  expect(cells(0, 0).at(-1)).toEqual([4, 80, 16, 3]);
  expect(cells(0, 3).slice(-2)).toEqual([
    [3, 80, 5, undefined],
    [4, 85, 11, 2],
  ]);
});

test('a zoomed node fills the width', () => {
  expect(cells(1, 1).map(([id, , width]) => [id, width])).toEqual([
    [0, 100],
    [1, 100],
    [2, 50],
  ]);
});
