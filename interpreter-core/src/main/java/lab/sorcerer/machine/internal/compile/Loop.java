package lab.sorcerer.machine.internal.compile;

import static lab.sorcerer.machine.internal.compile.UnpackedVariables.LARGEST_WHOLE;

import lab.sorcerer.machine.internal.values.ControlStack;

/** The innermost FOR's frame, unpacked, so that a compiled NEXT need not read it each time round. */
final class Loop {
    private static final int UNKNOWN = -1;

    /** The place where its body starts. */
    int body;

    double step;
    int wholeStep;

    private final ControlStack stack;
    private int variable = UNKNOWN;
    private double last;
    private int direction;

    /** 0 for a loop that counts up, and −1 for one that counts down, which is then the same with its bits flipped. */
    private int flip;

    /** The last whole value to go round with, flipped; the least int if the steps are not whole. */
    private int wholeLast;

    Loop(ControlStack stack) {
        this.stack = stack;
    }

    /** Follows anything else that changes the stack. */
    void forget() {
        variable = UNKNOWN;
    }

    void push(int place, int counter, double limit, double increment) {
        stack.pushLoop(place, counter, limit, increment);
        hold(counter, place, limit, increment, ControlStack.direction(increment, 0));
    }

    /** A NEXT that names its variable: drops any loops inside that one. */
    void unwindTo(int counter) {
        if (variable != counter) {
            find(counter);
        }
    }

    /** A bare NEXT: whether the innermost loop is on this variable. */
    boolean isOn(int counter) {
        return variable == counter || (stack.isLoop(counter) && find(counter));
    }

    private boolean find(int counter) {
        stack.unwindTo(counter);
        hold(counter, stack.body(), stack.limit(), stack.step(), stack.direction());
        return true;
    }

    private void hold(int counter, int place, double limit, double increment, int ending) {
        variable = stack.isLoop(counter) ? counter : UNKNOWN;
        body = place;
        last = limit;
        step = increment;
        direction = ending;
        wholeStep = (short) increment;
        flip = wholeStep >> 31;
        wholeLast = Integer.MIN_VALUE;
        if (wholeStep == increment && wholeStep != 0 && ending == (flip | 1)) {
            double reach = Math.floor(ending * limit);
            wholeLast = Math.max(-2 * LARGEST_WHOLE, Math.min(LARGEST_WHOLE, (int) reach)) + flip;
        }
    }

    /** Drops the loop, and says so, if its variable's new value ends it. */
    boolean closeAt(double value) {
        if (direction == 1 ? value <= last : ControlStack.direction(value, last) != direction) {
            return false;
        }
        stack.dropLoop();
        forget();
        return true;
    }

    /** Whether the old value plus {@link #wholeStep} is the new one, and goes round again. */
    boolean goesRoundWith(int value) {
        return (value ^ flip) <= wholeLast;
    }

    /** As {@link #closeAt}, for such a value that does not go round. False if it cannot be held as an int. */
    boolean closeAtWhole(int value) {
        return wholeStep == step && UnpackedVariables.isInRange(value) && closeAt(value);
    }
}
