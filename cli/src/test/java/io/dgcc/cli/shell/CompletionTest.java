package io.dgcc.cli.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.cli.session.Link;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jline.reader.Candidate;
import org.jline.reader.impl.DefaultParser;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

final class CompletionTest {
  @Test
  void offersTheNamesThatFitThePlace() {
    try (Link link =
        new Link(
            new LocalBackend(Client.connect(Address.parse("jdbc:dgcc:mem:", new Properties()))),
            Assertions::fail)) {
      link.execute("CREATE TABLE seat (price INT, \"Row no\" INT)");
      link.execute("CREATE PROCEDURE book() MODIFIES SQL DATA DELETE FROM seat");
      assertEquals(List.of("BOOK"), offers(link, "CALL B"));
      assertTrue(offers(link, "select * from s").containsAll(List.of("seat", "sys.calls")));
      assertTrue(offers(link, "select s.p").containsAll(List.of("s.price", "s.\"Row no\"")));
      assertTrue(offers(link, ".t").contains(".tables"));
    }
  }

  private static List<String> offers(Link link, String line) {
    List<Candidate> candidates = new ArrayList<>();
    new Completion(link).complete(null, new DefaultParser().parse(line, line.length()), candidates);
    return candidates.stream().map(Candidate::value).toList();
  }
}
