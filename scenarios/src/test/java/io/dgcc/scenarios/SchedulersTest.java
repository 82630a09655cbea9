package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.zaxxer.hikari.HikariDataSource;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.provider.jdbctemplate.JdbcTemplateLockProvider;
import org.jobrunr.configuration.JobRunr;
import org.jobrunr.scheduling.JobScheduler;
import org.jobrunr.server.BackgroundJobServerConfiguration;
import org.jobrunr.storage.StorageProvider;
import org.jobrunr.storage.sql.common.SqlStorageProviderFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** ShedLock, JobRunr and db-scheduler. */
public class SchedulersTest {
  private static final Queue<Integer> RAN = new ConcurrentLinkedQueue<>();

  @AutoClose private final HikariDataSource pool = Pools.open();

  public static void note(int number) {
    RAN.add(number);
  }

  @BeforeEach
  void forget() {
    RAN.clear();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shedLockGivesEachLockToOneNode(boolean databaseTime) throws Exception {
    JdbcTemplate jdbc = new JdbcTemplate(pool);
    jdbc.execute(
        "CREATE TABLE shedlock (name VARCHAR(64) PRIMARY KEY, lock_until TIMESTAMP(3), locked_at TIMESTAMP(3), locked_by VARCHAR(255))");
    Queue<SimpleLock> held = new ConcurrentLinkedQueue<>();
    // The first time, the rows are inserted. The second time, they are updated.
    for (int time = 0; time < 2; time++) {
      forget();
      Crowd.run(
          4,
          node -> {
            var configuration =
                JdbcTemplateLockProvider.Configuration.builder().withJdbcTemplate(jdbc);
            var locks =
                new JdbcTemplateLockProvider(
                    (databaseTime ? configuration.usingDbTime() : configuration).build());
            for (int job = 0; job < 20; job++) {
              Optional<SimpleLock> lock =
                  locks.lock(
                      new LockConfiguration(
                          Instant.now(), "job " + job, Duration.ofHours(1), Duration.ZERO));
              if (lock.isPresent()) {
                held.add(lock.get());
                note(job);
              }
            }
          });
      assertEquals(Crowd.numbers(20), Crowd.sorted(RAN));
      held.forEach(SimpleLock::unlock);
      held.clear();
      Crowd.await(
          () ->
              Pools.number(
                      pool,
                      "SELECT COUNT(*) FROM shedlock WHERE lock_until >= DATEADD(MILLISECOND, -2, LOCALTIMESTAMP) AND lock_until < DATEADD(SECOND, 1, LOCALTIMESTAMP)")
                  == 0);
    }
  }

  @Test
  void jobRunrRunsEachJobOnce() throws Exception {
    StorageProvider storage = SqlStorageProviderFactory.using(pool);
    JobScheduler jobs =
        JobRunr.configure()
            .useStorageProvider(storage)
            .useBackgroundJobServer(
                BackgroundJobServerConfiguration.usingStandardBackgroundJobServerConfiguration()
                    .andWorkerCount(Crowd.THREADS)
                    .andPollIntervalInSeconds(5),
                false)
            .initialize()
            .getJobScheduler();
    try {
      Crowd.run(40, number -> jobs.enqueue(() -> note(number)));
      JobRunr.getBackgroundJobServer().start();
      Crowd.await(() -> storage.getJobStats().getSucceeded() == 40);
    } finally {
      JobRunr.destroy();
    }
    assertEquals(Crowd.numbers(40), Crowd.sorted(RAN));
  }

  @Test
  void dbSchedulerRunsEachTaskOnOneOfItsNodes() throws Exception {
    new JdbcTemplate(pool)
        .execute(
            """
            CREATE TABLE scheduled_tasks (
              task_name VARCHAR(100), task_instance VARCHAR(100), task_data BLOB, execution_time TIMESTAMP WITH TIME ZONE,
              picked BOOLEAN, picked_by VARCHAR(50), last_success TIMESTAMP WITH TIME ZONE, last_failure TIMESTAMP WITH TIME ZONE,
              consecutive_failures INT, last_heartbeat TIMESTAMP WITH TIME ZONE, version BIGINT, priority SMALLINT,
              PRIMARY KEY (task_name, task_instance))""");
    OneTimeTask<Integer> task =
        Tasks.oneTime("note", Integer.class)
            .execute((instance, context) -> note(instance.getData()));
    List<Scheduler> nodes =
        Stream.generate(() -> Scheduler.create(pool, task).build()).limit(4).toList();
    Crowd.run(
        80,
        number ->
            nodes
                .get(number % 4)
                .scheduleIfNotExists(
                    task.instance("task " + number / 2, number / 2), Instant.now()));
    nodes.forEach(Scheduler::start);
    try {
      Crowd.await(() -> Pools.number(pool, "SELECT COUNT(*) FROM scheduled_tasks") == 0);
    } finally {
      nodes.parallelStream().forEach(Scheduler::stop);
    }
    assertEquals(Crowd.numbers(40), Crowd.sorted(RAN));
  }
}
