package lab.sorcerer.course.folder;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import lab.sorcerer.course.marking.Cases;
import lab.sorcerer.course.marking.CheckRules;
import lab.sorcerer.machine.editing.ProgramOutline;
import lab.sorcerer.proto.v1.Advice;
import lab.sorcerer.proto.v1.AssignmentCase;
import lab.sorcerer.proto.v1.Check;
import lab.sorcerer.proto.v1.CourseTask;
import lab.sorcerer.proto.v1.Look;
import lab.sorcerer.proto.v1.NumberRange;

/** Reads the JSON block of a task. */
final class CasesJson {
    private static final int MOST_CASES = 20;
    private static final int MOST_CHECKS = 40;
    private static final int DEFAULT_STATEMENTS = 100_000;
    private static final int LONGEST_ADVICE = 300;
    private static final int MOST_STATEMENTS = 1_000_000;
    private static final Map<String, Look> LOOKS = new TreeMap<>(Map.of(
            "output", Look.LOOK_UNSPECIFIED,
            "prompts", Look.LOOK_PROMPTS,
            "reply", Look.LOOK_REPLY,
            "everything", Look.LOOK_EVERYTHING,
            "after", Look.LOOK_AFTER,
            "screen", Look.LOOK_SCREEN,
            "program", Look.LOOK_PROGRAM,
            "variables", Look.LOOK_VARIABLES,
            "tape", Look.LOOK_TAPE));

    private CasesJson() {}

    static void read(JsonValue json, CourseTask.Builder task) {
        List<JsonValue> cases = List.of(new JsonValue(json.place(), Map.of()));
        List<JsonValue> checks = List.of();
        for (Map.Entry<String, JsonValue> field : json.fields().entrySet()) {
            switch (field.getKey()) {
                case "cases" -> cases = field.getValue().items();
                case "checks" -> checks = field.getValue().items();
                case "advice" ->
                    field.getValue().fields().forEach((mistake, text) -> task.addAdvice(readAdvice(mistake, text)));
                case "ownTape" -> task.setOwnTape(field.getValue().flag());
                default -> throw unknown("a task", field.getKey(), field.getValue());
            }
        }
        json.place()
                .require(!cases.isEmpty() && cases.size() <= MOST_CASES, "a task has 1 to " + MOST_CASES + " cases");
        for (JsonValue each : cases) {
            task.addCases(readCase(each, checks));
            each.place().blame(() -> {
                Cases.check(task.getCasesList());
                return task;
            });
        }
        task.setMarked(true);
    }

    private static Advice readAdvice(String mistake, JsonValue text) {
        text.place()
                .require(
                        mistake.matches("error-[A-Z/][A-Z0]|never-ends|too-many-inputs"),
                        "advice is for error-SN and the like, never-ends or too-many-inputs; a check has its own message");
        text.place()
                .require(
                        text.text().length() <= LONGEST_ADVICE, "advice has at most " + LONGEST_ADVICE + " characters");
        return Advice.newBuilder().setMistake(mistake).setText(text.text()).build();
    }

    private static AssignmentCase readCase(JsonValue json, List<JsonValue> shared) {
        AssignmentCase.Builder read = AssignmentCase.newBuilder().setMaxStatements(DEFAULT_STATEMENTS);
        List<JsonValue> checks = new ArrayList<>(shared);
        Map<String, JsonValue> values = new HashMap<>();
        json.fields().forEach((name, value) -> {
            switch (name) {
                case "input" -> value.texts().forEach(line -> read.setInput(read.getInput() + line + "\n"));
                case "keys" -> read.setKeys(value.text());
                case "seed" -> read.setSeed(value.whole(1, 999_999));
                case "statements" -> read.setMaxStatements(value.whole(1, MOST_STATEMENTS));
                case "endless" -> read.setEndless(value.flag());
                case "before" -> read.addAllBefore(value.texts());
                case "after" -> read.addAllAfter(value.texts());
                case "with" -> values.putAll(value.fields());
                case "checks" -> checks.addAll(value.items());
                default -> throw unknown("a case", name, value);
            }
        });
        json.place()
                .require(
                        !checks.isEmpty() && checks.size() <= MOST_CHECKS,
                        "a case needs 1 to " + MOST_CHECKS + " checks");
        checks.forEach(check -> read.addChecks(readCheck(check.with(values))));
        return read.build();
    }

    private static Check readCheck(JsonValue json) {
        Check.Builder check = Check.newBuilder();
        Set<Look> looks = new HashSet<>();
        json.fields().forEach((name, value) -> {
            readField(check, name, value);
            switch (name) {
                case "look" -> looks.add(look(value));
                case "uses" -> looks.add(Look.LOOK_PROGRAM);
                case "variable" -> looks.add(Look.LOOK_VARIABLES);
                case "code", "rows", "columns" -> looks.add(Look.LOOK_SCREEN);
                default -> {}
            }
        });
        json.place().require(looks.size() <= 1, "a check looks at one thing; make this two checks");
        looks.forEach(check::setLook);
        json.place().blame(() -> CheckRules.weigh(check.build()));
        return check.build();
    }

    private static void readField(Check.Builder check, String name, JsonValue value) {
        switch (name) {
            case "look" -> {}
            case "mistake" -> check.setMistake(value.text());
            case "message" -> check.setMessage(value.text());
            case "variable" -> check.setVariable(value.text());
            case "rows" -> check.setRows(range(value));
            case "columns" -> check.setColumns(range(value));
            case "line" -> check.setLine(value.whole(-10_000, 10_000));
            case "has" -> check.addAllHas(value.texts());
            case "hasAll" -> check.addAllHasAll(value.texts());
            case "hasAny" -> check.addAllHasAny(value.texts());
            case "lacks" -> check.addAllLacks(value.texts());
            case "uses" -> value.items().forEach(item -> check.addHasAll(keyword(item)));
            case "times" -> check.setTimes(range(value));
            case "is" -> readIs(check, value);
            case "numbers" -> readNumbers(check, value);
            case "lastNumber" -> check.setLastNumber(range(value));
            case "eachNumber" -> check.setEachNumber(range(value));
            case "whole" -> check.setWhole(value.flag());
            case "numberCount" -> check.setNumberCount(range(value));
            case "differentNumbers" -> check.setDifferentNumbers(range(value));
            case "lines" -> check.setLines(range(value));
            case "code" -> check.setCode(value.whole(0, 255));
            case "varies" -> check.setVaries(value.flag());
            case "matches" -> check.setMatches(value.text());
            case "within" -> check.setWithin(value.number());
            default -> throw unknown("a check", name, value);
        }
    }

    private static void readIs(Check.Builder check, JsonValue value) {
        if (value.isList() && !value.items().isEmpty()) {
            check.addAllIsLines(value.texts());
        } else {
            check.setIs(String.join("", value.texts()));
        }
    }

    private static void readNumbers(Check.Builder check, JsonValue value) {
        value.items().forEach(item -> check.addNumbers(item.number()));
        if (value.items().isEmpty()) {
            check.getNumberCountBuilder().setMax(0);
        }
    }

    private static Look look(JsonValue value) {
        Look look = LOOKS.get(value.text());
        if (look == null) {
            throw value.place().wrong("\"look\" is one of " + String.join(", ", LOOKS.keySet()));
        }
        return look;
    }

    private static String keyword(JsonValue value) {
        String word = value.text().toUpperCase(Locale.ROOT);
        value.place().require(ProgramOutline.isKeyword(word), word + " is not a keyword of this BASIC");
        return word;
    }

    private static NumberRange range(JsonValue json) {
        NumberRange.Builder range = NumberRange.newBuilder();
        if (!json.isObject()) {
            json.place().require(!json.isList(), "a range is a number, or {\"min\": 1, \"max\": 6}");
            return range.setMin(json.number()).setMax(json.number()).build();
        }
        json.fields().forEach((name, value) -> {
            switch (name) {
                case "min" -> range.setMin(value.number());
                case "max" -> range.setMax(value.number());
                default -> throw unknown("a range", name, value);
            }
        });
        json.place().require(range.hasMin() || range.hasMax(), "a range needs a \"min\" or a \"max\"");
        return range.build();
    }

    static CourseException unknown(String owner, String name, JsonValue value) {
        return value.place().wrong(owner + " has no field \"" + name + "\"");
    }
}
