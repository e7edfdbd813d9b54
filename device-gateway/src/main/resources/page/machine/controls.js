/** @import {Commands} from "./commands.js" */
/** @import {Desk} from "./desk.js" */
/** @import {ProgramTab} from "./program.js" */
import { ask, attempt, button, byId, el, fill } from "../lib/dom.js";

/** @type {[number, string][]} */
const SPEEDS = [
    [1, "1978 speed"],
    [4, "4 × as fast"],
    [20, "20 × as fast"],
    [0, "Flat out"],
];

/**
 * Run, Break, Continue, Reset and the speed.
 *
 * @param {Desk} desk
 * @param {Commands} commands
 * @param {ProgramTab} program
 */
export function mountControls({ machine, stepper }, commands, program) {
    const { typing } = commands;
    const stop = () => {
        typing.pressBreak();
        typing.focusUnlessTouch();
    };
    const reset = async () => {
        const body = el("p", {}, "Either way the machine goes back to READY. A wiped program is kept under Versions.");
        const answer = await ask("Reset the machine?", [body], ["Keep the program", "Wipe everything"]);
        if (answer) {
            machine.send({ pressReset: { keepProgram: answer === "Keep the program" } });
            typing.focusUnlessTouch();
        }
    };
    const resume = button("Continue", () => (stepper.isStopped ? stepper.goOn() : commands.enter("CONT")), {
        icon: "continue",
        title: "Goes on from where it stopped",
    });
    const speed = el(
        "select",
        { "aria-label": "Speed" },
        ...SPEEDS.map(([value, name]) => el("option", { value }, name)),
    );
    speed.addEventListener("change", () =>
        attempt(() => commands.change("SessionService/SetSessionSpeed", { speed: Number(speed.value) })),
    );
    fill(
        byId("controls"),
        button("Run", () => program.run(), { icon: "run", kind: "primary", title: "Runs the program from the start" }),
        button("Break", stop, { icon: "break", title: "Ctrl-C" }),
        resume,
        button("Reset", reset, { icon: "reset" }),
        speed,
    );
    byId("controls").classList.add("writes");

    let shownSpeed = 1;
    machine.on("change", () => {
        const { status } = machine;
        resume.disabled = !stepper.isStopped && !(status?.canContinue && status.activity === "ACTIVITY_READY");
        if (status && status.speed !== shownSpeed) {
            shownSpeed = status.speed;
            if (![...speed.options].some((option) => Number(option.value) === shownSpeed)) {
                speed.append(el("option", { value: shownSpeed }, `${shownSpeed} × speed`));
            }
            speed.value = String(shownSpeed);
        }
    });
}
