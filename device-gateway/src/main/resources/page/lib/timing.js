/**
 * Makes a function that does the action after a delay, once for all the calls made meanwhile.
 *
 * @param {() => void} action
 * @param {number} milliseconds
 */
export function throttled(action, milliseconds) {
    let due = false;
    return () => {
        if (!due) {
            due = true;
            setTimeout(() => {
                due = false;
                action();
            }, milliseconds);
        }
    };
}
