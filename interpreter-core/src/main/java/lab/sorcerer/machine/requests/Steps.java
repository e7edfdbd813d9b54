package lab.sorcerer.machine.requests;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.BasicError;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.Status;
import lab.sorcerer.machine.debug.Values;
import lab.sorcerer.proto.events.v1.OutputSource;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobStep;
import lab.sorcerer.proto.v1.JobStepResult;
import org.jspecify.annotations.Nullable;

/** Types a job's steps one by one, and keeps what each did. */
final class Steps {
    static final int MOST_OUTPUT = 256 * 1024;

    private static final int MOST_STEPS = 200;
    private static final int MOST_VALUES = 4_000;
    /** The elements of an array can all be one long string, which takes the machine no room. */
    private static final int MOST_VALUE_CHARACTERS = 64_000;

    private final List<JobStep> asked;
    private final List<JobStepResult> done = new ArrayList<>();
    private JobStepResult.@Nullable Builder present;

    Steps(Job job) {
        asked = job.getStepsList();
        require(asked.isEmpty() || job.getKeys().isEmpty(), "a job has keys or steps, and not both");
        require(asked.size() <= MOST_STEPS, "a job has at most " + MOST_STEPS + " steps");
        require(asked.stream().filter(JobStep::getInspect).count() <= 1, "only one step of a job may inspect");
        require(
                asked.stream().mapToLong(step -> step.getKeys().length()).sum() <= Machine.KEY_QUEUE_LIMIT,
                "the steps have more than " + Machine.KEY_QUEUE_LIMIT + " keys");
    }

    void observe(MachineEvent event) {
        if (present != null && event instanceof MachineEvent.Output output) {
            present.addOutputBuilder().setText(output.text()).setSource(source(output.source()));
        } else if (present != null && event instanceof MachineEvent.RunEnded ended) {
            present.setCrashed(
                    ended.ending() == MachineEvent.Ending.RESET || ended.ending() == MachineEvent.Ending.FAULT);
        }
    }

    private static OutputSource source(MachineEvent.Source source) {
        return switch (source) {
            case PROGRAM -> OutputSource.OUTPUT_SOURCE_PROGRAM;
            case ECHO -> OutputSource.OUTPUT_SOURCE_ECHO;
            case SYSTEM -> OutputSource.OUTPUT_SOURCE_SYSTEM;
        };
    }

    /** The machine waits for a line. Says whether another step has been typed. */
    boolean next(Machine machine) {
        Status.Activity activity = machine.status().activity();
        boolean atPrompt = activity == Status.Activity.READY || activity == Status.Activity.MONITOR;
        close(machine, atPrompt);
        if (!atPrompt || done.size() == asked.size()) {
            return false;
        }
        JobStep step = asked.get(done.size());
        if (step.getRewind()) {
            machine.deck(1).wind(0);
            machine.deck(2).wind(0);
        }
        present = JobStepResult.newBuilder();
        return machine.type(step.getKeys());
    }

    List<JobStepResult> results(Machine machine) {
        close(machine, false);
        return done;
    }

    private void close(Machine machine, boolean finished) {
        JobStepResult.Builder result = present;
        if (result == null) {
            return;
        }
        Status status = machine.status();
        BasicError error = status.error();
        if (error != null) {
            result.setErrorCode(error.code()).setErrorCause(machine.explainError());
            if (status.line() != Status.NO_LINE) {
                result.setErrorLine(status.line());
            }
        }
        if (asked.get(done.size()).getInspect()) {
            result.setScreen(ByteString.copyFrom(machine.screen().cells()));
            addValues(Values.of(machine), result);
        }
        done.add(result.setFinished(finished).build());
        present = null;
    }

    private static void addValues(Values values, JobStepResult.Builder result) {
        int characters = 0;
        for (Values.Entry entry : values.entries()) {
            for (int element = 0; element < entry.size(); element++) {
                String name = entry.nameOf(element);
                String value = values.value(entry, element);
                characters += name.length() + value.length();
                if (result.getValuesCount() == MOST_VALUES || characters > MOST_VALUE_CHARACTERS) {
                    return;
                }
                result.addValuesBuilder().setName(name).setValue(value);
            }
        }
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
