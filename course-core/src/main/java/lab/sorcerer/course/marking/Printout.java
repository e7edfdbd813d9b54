package lab.sorcerer.course.marking;

import java.util.List;
import lab.sorcerer.machine.PlainText;
import lab.sorcerer.proto.events.v1.Output;
import lab.sorcerer.proto.events.v1.OutputSource;
import lab.sorcerer.proto.v1.JobStepResult;

/** What some steps printed, in each of the ways that it can be read. The echo of their commands is left out. */
final class Printout {
    private final StringBuilder everything = new StringBuilder();
    private final StringBuilder withMessages = new StringBuilder();
    private final StringBuilder withoutEcho = new StringBuilder();
    private final StringBuilder output = new StringBuilder();
    private final StringBuilder prompts = new StringBuilder();
    private int replyStart;

    Printout(List<JobStepResult> steps) {
        for (JobStepResult step : steps) {
            PlainText plain = new PlainText();
            boolean inCommand = true;
            for (Output piece : step.getOutputList()) {
                String text = plain.convert(piece.getText());
                inCommand &= piece.getSource() == OutputSource.OUTPUT_SOURCE_ECHO;
                if (!inCommand) {
                    take(piece.getSource(), text);
                }
                inCommand &= !text.contains("\n");
            }
            if (!step.getFinished() && step.getOutputCount() > 0 && endsAtPrompt()) {
                movePrompt();
            }
        }
    }

    private void take(OutputSource source, String text) {
        withMessages.append(text);
        if (source == OutputSource.OUTPUT_SOURCE_ECHO) {
            everything.append(text);
            withoutEcho.append(text.endsWith("\n") ? "\n" : "");
            movePrompt();
            replyStart = output.length();
        } else if (source == OutputSource.OUTPUT_SOURCE_PROGRAM) {
            everything.append(text);
            withoutEcho.append(text);
            output.append(text);
        }
    }

    private boolean endsAtPrompt() {
        return output.length() >= 2 && output.lastIndexOf("? ") == output.length() - 2;
    }

    private void movePrompt() {
        int start = output.lastIndexOf("\n") + 1;
        if (start < output.length()) {
            prompts.append(output, start, output.length()).append('\n');
            output.setLength(start);
        }
    }

    /** Prompts, input and output. */
    String everything() {
        return everything.toString();
    }

    /** As {@link #everything}, with BASIC's own messages but for READY. */
    String withMessages() {
        return withMessages.toString().replaceAll("(?m)^READY\n", "");
    }

    String withoutEcho() {
        return withoutEcho.toString();
    }

    /** Without the lines that input was typed on. */
    String output() {
        return output.toString();
    }

    String prompts() {
        return prompts.toString();
    }

    /** What came after the last input. */
    String reply() {
        return output.substring(replyStart);
    }
}
