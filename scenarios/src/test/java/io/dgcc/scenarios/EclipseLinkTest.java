package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.Version;
import java.time.LocalDate;
import java.util.Map;
import org.eclipse.persistence.jpa.PersistenceProvider;
import org.eclipse.persistence.sessions.Session;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

public class EclipseLinkTest {
  @Entity(name = "Play")
  public static class Play {
    @Id @GeneratedValue Long id;
    @Version int version;
    int sold;
  }

  @Entity(name = "Ticket")
  public static class Ticket {
    @Id @GeneratedValue Long id;
    @ManyToOne Play play;
    int seat;
    LocalDate bought = LocalDate.of(2024, 2, 29);
  }

  @AutoClose private final HikariDataSource pool = Pools.open();

  private static void sell(EntityManagerFactory factory, long play) {
    while (true) {
      try {
        factory.runInTransaction(
            entities -> {
              Ticket ticket = new Ticket();
              ticket.play = entities.find(Play.class, play);
              entities.refresh(ticket.play);
              ticket.seat = ticket.play.sold++;
              entities.persist(ticket);
            });
        return;
      } catch (PersistenceException e) {
        if (!(e instanceof OptimisticLockException
            || e.getCause() instanceof OptimisticLockException)) {
          throw e;
        }
      }
    }
  }

  @Test
  void eachSeatIsSoldOnce() throws Exception {
    try (EntityManagerFactory factory =
        new PersistenceProvider()
            .createEntityManagerFactory(
                "theatre",
                Map.of(
                    "eclipselink.persistencexml",
                    "META-INF/eclipselink.xml",
                    "jakarta.persistence.nonJtaDataSource",
                    pool))) {
      Play play = new Play();
      factory.runInTransaction(entities -> entities.persist(play));
      assertTrue(factory.unwrap(Session.class).getPlatform().isH2());
      Crowd.run(60, number -> sell(factory, play.id));
      assertEquals(
          Crowd.numbers(60).subList(10, 60),
          factory.callInTransaction(
              entities ->
                  entities
                      .createQuery(
                          "SELECT t.seat FROM Ticket t WHERE t.play.sold = 60 ORDER BY t.seat",
                          Integer.class)
                      .setFirstResult(10)
                      .setMaxResults(99)
                      .getResultList()));
    }
  }
}
