/** @import {Message} from "../lib/api.js" */
/** @import {Host} from "./pane.js" */
/** @import {Playhead} from "./playhead.js" */
/** @import {Stepper} from "./stepper.js" */
import { pause } from "../lib/connection.js";
import { button, el, relabel, setUsable } from "../lib/dom.js";
import { forkAt } from "./fork.js";
import { SLOW_STATEMENTS_A_SECOND } from "./stepper.js";

/** Step back, Step, Slow and Go. In the present they work the live machine; in the past, only the playhead. */
export class Transport {
    #playhead;
    #stepper;
    #host;
    #back = button("Step back", () => void this.#playhead.step(-1), { icon: "step-back" });
    #step = button("Step", () => this.#stepForward(), { icon: "step", kind: "primary" });
    #slow = button("Slow", () => this.#toggleSlow(), { icon: "slow", title: "Slow motion: three statements a second" });
    #go = button("Go", () => this.#goOrPause(), { icon: "run" });
    /** The slow motion through the past that is under way. @type {object | null} */
    #crawling = null;
    /** The last keys that were sent. @type {Message | undefined} */
    #keys;

    element = el("div", { class: "row transport" }, this.#back, this.#step, this.#slow, this.#go);

    /**
     * @param {Playhead} playhead
     * @param {Stepper} stepper
     * @param {Host} host
     */
    constructor(playhead, stepper, host) {
        this.#playhead = playhead;
        this.#stepper = stepper;
        this.#host = host;
        playhead.addEventListener("move", () => {
            this.#crawling = null;
            this.#show();
        });
        playhead.addEventListener("change", () => this.#show());
        stepper.machine.on("change", () => this.#show());
        stepper.machine.on("sent", (input) => (this.#keys = input.text ? input : this.#keys));
        this.#show();
    }

    /** @param {number} line */
    runTo(line) {
        return this.#drive(() => this.#stepper.runTo(line));
    }

    #stepForward() {
        return this.#playhead.isPast ? void this.#playhead.step(1) : this.#drive(() => this.#stepper.step());
    }

    #toggleSlow() {
        const stepper = this.#stepper;
        if (this.#playhead.isPast) {
            return void this.#crawlOrStop();
        }
        if (stepper.isSlow) {
            return stepper.setSlow(false);
        }
        return this.#drive(() => {
            stepper.setSlow(true);
            stepper.goOn();
        });
    }

    async #goOrPause() {
        const stepper = this.#stepper;
        if (this.#playhead.isPast) {
            const copy = await forkAt(this.#playhead);
            return copy && this.#host.onFork?.(copy);
        }
        return stepper.isGoing ? stepper.step() : this.#drive(() => stepper.goOn());
    }

    /**
     * Tells the live machine how far to go, and starts its program if that is not under way.
     *
     * @param {() => void} tell
     */
    async #drive(tell) {
        const { machine } = this.#stepper;
        if (!machine.connected) {
            throw new Error("the machine cannot be reached just now; try again when it is back");
        }
        if (machine.status?.hold === "HOLD_PAUSED") {
            throw new Error("the machine is paused; resume it first");
        }
        const starts = machine.status?.activity === "ACTIVITY_READY";
        if (starts && this.#keys?.text.endsWith("\r") && machine.awaits(this.#keys)) {
            // A second press must not type RUN again before the first has been taken.
            return;
        }
        if (starts && !/^\s*\d/m.test(this.#host.text())) {
            throw new Error("there is no program to run yet; write one under Program");
        }
        tell();
        if (starts) {
            await this.#host.start(machine.wasInterrupted && !this.#playhead.state?.programEdited ? "CONT" : "RUN");
        }
    }

    async #crawlOrStop() {
        const playhead = this.#playhead;
        const turn = this.#crawling ? null : {};
        this.#crawling = turn;
        while (turn && this.#crawling === turn && playhead.isPast && !playhead.problem) {
            // Every move ends the slow motion, this one too.
            const stepped = playhead.step(1);
            this.#crawling = turn;
            this.#show();
            await Promise.all([stepped, pause(1000 / SLOW_STATEMENTS_A_SECOND)]);
        }
        this.#crawling = this.#crawling === turn ? null : this.#crawling;
        this.#show();
    }

    #show() {
        const { isPast, state } = this.#playhead;
        const { machine, isGoing, isSlow } = this.#stepper;
        const mayGo = isPast || machine.writable;
        setUsable(this.#back, Boolean(state?.previous) || (!isPast && isGoing));
        setUsable(this.#step, mayGo);
        setUsable(this.#slow, mayGo);
        this.#slow.ariaPressed = String(isPast ? this.#crawling !== null : isSlow);
        this.#go.hidden = isPast ? !this.#host.onFork : !machine.writable;
        if (isPast) {
            relabel(this.#go, "Go on from here", "fork");
        } else {
            relabel(this.#go, isGoing ? "Pause" : "Go", isGoing ? "pause" : "run");
        }
    }
}
