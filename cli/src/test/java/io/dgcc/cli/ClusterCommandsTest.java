package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the cluster's commands refuse. FaultTest has them at work. */
class ClusterCommandsTest {
  @TempDir Path folder;

  private static Dgcc.Result dgcc(String... arguments) {
    return Dgcc.plain(new byte[0], arguments);
  }

  private Dgcc.Result serve(String directory, String node, String nodes, String key) {
    return new Dgcc(folder.resolve(directory))
        .run(
            "serve",
            "--port",
            "0",
            "--node",
            node,
            "--cluster",
            nodes,
            "--cluster-key",
            folder.resolve(key).toString());
  }

  @Test
  void mistakesAreNamed() throws IOException {
    String key = folder.resolve("key").toString();
    dgcc("keygen", key).ok();
    dgcc("keygen", key).failsWith("exists already");
    dgcc("keygen", folder.resolve("no/key").toString()).failsWith("Cannot write the key");
    try (ServerSocket a = listener();
        ServerSocket b = listener();
        ServerSocket c = listener();
        ServerSocket d = listener()) {
      String two = "a=127.0.0.1:" + a.getLocalPort() + ",b=127.0.0.1:" + b.getLocalPort();
      String three = two + ",c=127.0.0.1:" + c.getLocalPort();
      new Dgcc().run("serve", "--port", "0", "--cluster", three).failsWith("--node is missing");
      new Dgcc().run("serve", "--port", "0", "--node", "a").failsWith("--db DIR");
      serve("a", "a", two, "key").failsWith("three nodes");
      serve("a", "a", "a=nowhere", "key").failsWith("NAME=HOST:PORT");
      serve("a", "z", three, "key").failsWith("z is not one of");
      serve("a", "a", three, "missing").failsWith("Cannot read the cluster's key");
      serve("a", "a", three, "key").failsWith("could not start at", "in use");
      new Dgcc(folder.resolve("a")).run("run", "-c", "SELECT 1").failsWith("dgcc serve --node");

      Files.writeString(Files.createDirectory(folder.resolve("mine")).resolve("notes"), "x");
      serve("a", "a", three, "mine/notes").failsWith("is not a cluster's key");
      serve("mine", "a", three, "key").failsWith("is not empty");

      Dgcc alone = new Dgcc(folder.resolve("alone"));
      alone.sql("CREATE TABLE t AS SELECT 7 n");
      serve("alone", "a", three + ",d=127.0.0.1:" + d.getLocalPort(), "key")
          .failsWith("odd number");
      assertEquals("N\n7\n", alone.sql("SELECT * FROM t"));

      dgcc("cluster", "remove", "--cluster", three, "--cluster-key", key).failsWith("needs a node");
      dgcc("cluster", "status", "--cluster", three).failsWith("--cluster-key is missing");
    }
  }

  private static ServerSocket listener() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }
}
