package io.dgcc.cli;

import io.dgcc.cli.output.Format;
import io.dgcc.cli.output.PieceGraph;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Link;
import io.dgcc.cli.session.TypedNames;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    description = "Shows a procedure's pieces, conflict keys, logic edges and commit point.")
final class ExplainCommand extends Subcommand {
  private enum Drawing {
    TABLE,
    DOT,
    MERMAID
  }

  @Parameters(paramLabel = "PROCEDURE", description = "The procedure's name.")
  private String procedure = "";

  @Option(
      names = "--format",
      paramLabel = "table|dot|mermaid",
      description = "The default is table.")
  private Drawing drawing = Drawing.TABLE;

  @Override
  void run(Streams streams) throws IOException {
    try (Link link = database.openExisting(streams)) {
      QualifiedName name =
          TypedNames.read(procedure, link.schema(), link.outline().catalog().routines().keySet());
      Rows rows = link.execute(link.spelled("EXPLAIN PROCEDURE " + name.toSql())).results().get(0);
      switch (drawing) {
        case TABLE -> Format.TABLE.print(rows, streams.out());
        case DOT -> streams.out().write(new PieceGraph(rows).dot(name.name()));
        case MERMAID -> streams.out().write(new PieceGraph(rows).mermaid());
      }
    }
  }
}
