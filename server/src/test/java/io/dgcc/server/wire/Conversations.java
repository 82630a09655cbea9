package io.dgcc.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The scripts of {@code conversations.txt}: each a title and the {@link Peer}'s messages. */
final class Conversations {
  /** Makes the table that every script starts with. */
  static final List<String> PRELUDE =
      List.of(
          "Q SET client_min_messages = warning; DROP TABLE IF EXISTS child; DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS typed",
          "Q CREATE TABLE t (id int CONSTRAINT t_key PRIMARY KEY, name varchar(10) NOT NULL, n bigint CONSTRAINT positive CHECK (n > 0))",
          "Q INSERT INTO t VALUES (1, 'one', 10), (2, 'two', NULL), (3, 'three', 30)");

  record Script(String title, List<String> messages) {}

  private Conversations() {}

  static List<Script> all() throws IOException {
    List<Script> scripts = new ArrayList<>();
    for (String block :
        Splitter.on("\n\n")
            .split(Resources.toString(Resources.getResource("conversations.txt"), UTF_8))) {
      List<String> lines = block.lines().toList();
      scripts.add(new Script(lines.get(0).substring(2), lines.subList(1, lines.size())));
    }
    return scripts;
  }
}
