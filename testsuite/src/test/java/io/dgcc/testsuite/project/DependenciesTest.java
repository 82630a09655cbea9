package io.dgcc.testsuite.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableMap;
import com.google.common.graph.EndpointPair;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dependencies between packages point one way. */
class DependenciesTest {
  private static final Pattern REFERENCE = Pattern.compile("\\bio\\.dgcc\\.([a-z.]+)\\.[A-Z]");

  /** JDBC and the network. A {@code URL} also names a resource on the class path. */
  private static final Pattern FRONT_END =
      Pattern.compile(
          "\\b(javax?\\.sql|javax?\\.net(?!\\.URL;|\\.IDN;)|io\\.netty)\\b|Socket|DatagramChannel");

  /** What each module may use besides itself. */
  private static final Map<String, Set<String>> BELOW =
      ImmutableMap.<String, Set<String>>builder()
          .put("storage", Set.of())
          .put("engine", Set.of("storage"))
          .put("parser", Set.of("calcite"))
          .put("planner", Set.of("calcite", "parser", "engine", "storage"))
          .put("recovery", Set.of("engine", "storage"))
          .put("session", Set.of("calcite", "parser", "planner", "recovery", "engine", "storage"))
          .put("driver", Set.of("calcite", "session", "parser", "planner", "engine", "storage"))
          .put(
              "server",
              Set.of("calcite", "driver", "session", "parser", "planner", "engine", "storage"))
          .put("cluster", Set.of("server", "driver", "session", "recovery", "engine", "storage"))
          .put(
              "bench",
              Set.of(
                  "cluster", "server", "planner", "driver", "session", "parser", "engine",
                  "storage"))
          .put(
              "cli",
              Set.of(
                  "cluster",
                  "server",
                  "calcite",
                  "driver",
                  "session",
                  "parser",
                  "planner",
                  "recovery",
                  "engine",
                  "storage"))
          .buildOrThrow();

  private static MutableGraph<String> packages() throws IOException {
    MutableGraph<String> uses = GraphBuilder.directed().build();
    for (String module : BELOW.keySet()) {
      Path sources = Path.of("..", module, "src/main/java/io/dgcc");
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String user =
              sources.relativize(file.getParent()).toString().replace(File.separatorChar, '.');
          String text = Files.readString(file).replace("org.apache.calcite.", "io.dgcc.calcite.");
          REFERENCE
              .matcher(text)
              .results()
              .map(match -> match.group(1))
              .filter(used -> !used.equals(user))
              .forEach(used -> uses.putEdge(user, used));
        }
      }
    }
    return uses;
  }

  private static String moduleOf(String name) {
    return name.replaceFirst("\\..*", "");
  }

  @Test
  void aModuleUsesOnlyThoseBelowIt() throws IOException {
    Set<EndpointPair<String>> edges = packages().edges();
    assertTrue(edges.contains(EndpointPair.ordered("engine.graph", "engine.program")));
    for (EndpointPair<String> edge : edges) {
      String user = moduleOf(edge.source());
      String used = moduleOf(edge.target());
      assertTrue(user.equals(used) || BELOW.get(user).contains(used), edge.toString());
    }
  }

  @Test
  void aSessionKnowsNeitherJdbcNorSockets() throws IOException {
    assertTrue(frontEndsOf("driver").contains("Driver.java"));
    assertEquals(List.of(), frontEndsOf("session"));
  }

  private static List<String> frontEndsOf(String module) throws IOException {
    List<String> names = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (FRONT_END.matcher(Files.readString(file)).find()) {
          names.add(file.getFileName().toString());
        }
      }
    }
    return names;
  }

  @Test
  void noPackageDependsOnItself() throws IOException {
    MutableGraph<String> uses = packages();
    List<String> cyclic =
        uses.edges().stream()
            .filter(edge -> Graphs.reachableNodes(uses, edge.target()).contains(edge.source()))
            .map(Object::toString)
            .toList();
    assertEquals(List.of(), cyclic);
  }
}
