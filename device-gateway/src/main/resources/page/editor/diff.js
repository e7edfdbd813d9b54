/** @typedef {{from: number, to: number, insert: string}} Change */

/**
 * Small changes that turn one text into another, so that the caret and the undo history keep their places.
 *
 * @param {string} before
 * @param {string} after
 * @returns {Change[]}
 */
export function changesBetween(before, after) {
    const [oldLines, newLines] = [before.split("\n"), after.split("\n")];
    if (oldLines.length !== newLines.length) {
        return [changeAt(0, before, after)];
    }
    let start = 0;
    return oldLines.flatMap((line, index) => {
        const changes = line === newLines[index] ? [] : [changeAt(start, line, newLines[index])];
        start += line.length + 1;
        return changes;
    });
}

/**
 * @param {number} offset where `before` starts
 * @param {string} before
 * @param {string} after
 * @returns {Change}
 */
function changeAt(offset, before, after) {
    let [head, tail] = [0, 0];
    const shorter = Math.min(before.length, after.length);
    while (head < shorter && before[head] === after[head]) {
        head++;
    }
    while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) {
        tail++;
    }
    return { from: offset + head, to: offset + before.length - tail, insert: after.slice(head, after.length - tail) };
}
