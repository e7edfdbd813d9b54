package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/** Reads from {@code deploy/} what a container engine would start. */
final class DeployFiles {
    private static final Path DEPLOY = Launcher.HOME.resolve("deploy");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):([-?])([^}]*)}");

    /** One role's container. It has no probes under Compose. */
    record Container(String role, List<String> arguments, Map<String, String> environment, List<String> probes) {}

    private DeployFiles() {}

    /** {@code dotEnv} stands for the operator's {@code .env} file. */
    static List<Container> compose(Map<String, String> dotEnv) throws IOException {
        List<Container> containers = new ArrayList<>();
        read("compose.yaml").get(0).get("services").properties().forEach(service -> {
            if (service.getValue().get("image").asText().startsWith("sorcerer-lab:")) {
                Map<String, String> environment = imageSettings();
                strings(service.getValue().get("environment"))
                        .forEach((name, value) -> environment.put(name, expand(value, dotEnv)));
                containers.add(new Container(
                        service.getKey(), list(service.getValue().get("command")), environment, List.of()));
            }
        });
        return containers;
    }

    private static String expand(String value, Map<String, String> dotEnv) {
        return VARIABLE.matcher(value).replaceAll(variable -> {
            assertThat(dotEnv.containsKey(variable.group(1))
                            || variable.group(2).equals("-"))
                    .as(value)
                    .isTrue();
            return Matcher.quoteReplacement(dotEnv.getOrDefault(variable.group(1), variable.group(3)));
        });
    }

    /** Each Deployment, with the common patch merged in. Mounted paths are moved under {@code root}. */
    static List<Container> kubernetes(Map<String, String> secret, Path root) throws IOException {
        JsonNode kustomization = read("kubernetes/kustomization.yaml").get(0);
        List<JsonNode> resources = new ArrayList<>();
        for (String file : list(kustomization.get("resources"))) {
            resources.addAll(read("kubernetes/" + file));
        }
        JsonNode common = container(
                read("kubernetes/" + kustomization.at("/patches/0/path").asText())
                        .get(0));
        Map<String, String> environment = imageSettings();
        String settings = common.at("/envFrom/0/configMapRef/name").asText();
        ofKind(resources, "ConfigMap")
                .filter(map -> map.at("/metadata/name").asText().equals(settings))
                .forEach(map -> environment.putAll(strings(map.get("data"))));
        assertThat(environment.get("SORCERER_PORT"))
                .isEqualTo(common.at("/ports/0/containerPort").asText());
        environment.replaceAll((name, value) -> mounted(value, common, root));
        environment.putAll(secret);
        List<String> probes = common.findValues("httpGet").stream()
                .map(probe -> probe.get("path").asText())
                .toList();
        return ofKind(resources, "Deployment")
                .map(deployment -> new Container(
                        deployment.at("/spec/template/metadata/labels/role").asText(),
                        list(container(deployment).get("args")).stream()
                                .map(argument -> mounted(argument, container(deployment), root))
                                .toList(),
                        environment,
                        probes))
                .toList();
    }

    private static String mounted(String value, JsonNode container, Path root) {
        return container.path("volumeMounts").findValuesAsText("mountPath").stream()
                .filter(path -> value.contains(path + "/"))
                .findFirst()
                .map(path -> value.replace(path, root + path))
                .orElse(value);
    }

    /** The names of the metrics that the dashboard draws. */
    static List<String> dashboardMetrics() throws IOException {
        String queries = String.join(
                " ",
                new ObjectMapper()
                        .readTree(DEPLOY.resolve("grafana/dashboard.json").toFile())
                        .findValuesAsText("expr"));
        return Pattern.compile("(sorcerer|jvm)_\\w+")
                .matcher(queries)
                .results()
                .map(match -> match.group())
                .toList();
    }

    private static Map<String, String> imageSettings() {
        Map<String, String> environment = new HashMap<>();
        try {
            Pattern.compile("(?m)^ENV (\\w+)=(.*)$")
                    .matcher(Files.readString(DEPLOY.resolve("Containerfile")))
                    .results()
                    .forEach(setting -> environment.put(setting.group(1), setting.group(2)));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return environment;
    }

    private static Stream<JsonNode> ofKind(List<JsonNode> resources, String kind) {
        return resources.stream()
                .filter(resource -> resource.get("kind").asText().equals(kind));
    }

    private static JsonNode container(JsonNode deployment) {
        return deployment.at("/spec/template/spec/containers/0");
    }

    private static List<JsonNode> read(String file) throws IOException {
        List<JsonNode> documents = new ArrayList<>();
        new Yaml()
                .loadAll(Files.readString(DEPLOY.resolve(file)))
                .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
        return documents;
    }

    private static List<String> list(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    private static Map<String, String> strings(JsonNode object) {
        return object.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().asText()));
    }
}
