package io.dgcc.scenarios.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.zaxxer.hikari.HikariDataSource;
import io.dgcc.scenarios.Crowd;
import io.dgcc.scenarios.Pools;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.session.FindByIndexNameSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;
import org.springframework.transaction.support.TransactionTemplate;

class SessionTest {
  @AutoClose private final HikariDataSource pool = Pools.open();

  @Test
  void requestsChangeSessionsAndOldOnesExpire() throws Exception {
    Pools.run(pool, "org/springframework/session/jdbc/schema-h2.sql");
    JdbcIndexedSessionRepository sessions =
        new JdbcIndexedSessionRepository(
            new JdbcTemplate(pool),
            new TransactionTemplate(new DataSourceTransactionManager(pool)));
    serve(sessions);
    sessions.cleanUpExpiredSessions();
    assertEquals(21, Pools.number(pool, "SELECT COUNT(*) FROM spring_session"));
    assertEquals(20, sessions.findByPrincipalName("Ada").size());
    assertEquals(60, Pools.number(pool, "SELECT COUNT(*) FROM spring_session_attributes"));
  }

  private static <S extends Session> void serve(FindByIndexNameSessionRepository<S> sessions)
      throws Exception {
    S shared = sessions.createSession();
    sessions.save(shared);
    Crowd.run(
        40,
        number -> {
          S same = sessions.findById(shared.getId());
          same.setAttribute("request " + number, number);
          same.setLastAccessedTime(Instant.now());
          sessions.save(same);
          S own = sessions.createSession();
          own.setAttribute(FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME, "Ada");
          own.setLastAccessedTime(Instant.now().minus(Duration.ofDays(number % 2)));
          sessions.save(own);
        });
    assertEquals(39, sessions.findById(shared.getId()).<Integer>getAttribute("request 39"));
  }
}
