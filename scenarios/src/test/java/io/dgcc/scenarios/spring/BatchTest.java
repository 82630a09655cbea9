package io.dgcc.scenarios.spring;

import static io.dgcc.scenarios.spring.Application.bean;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.scenarios.Crowd;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.JobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.item.database.builder.JdbcBatchItemWriterBuilder;
import org.springframework.batch.infrastructure.item.database.builder.JdbcCursorItemReaderBuilder;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;

class BatchTest {
  /** Copies 50 rows in chunks of 10, and fails once in the fourth chunk. */
  private static Job copy(int run) {
    DataSource pool = bean(DataSource.class);
    JobRepository repository = bean(JobRepository.class);
    AtomicBoolean failed = new AtomicBoolean();
    return new JobBuilder("copy", repository)
        .start(
            new StepBuilder("rows", repository)
                .<Integer, Integer>chunk(10)
                .transactionManager(bean(PlatformTransactionManager.class))
                .reader(
                    new JdbcCursorItemReaderBuilder<Integer>()
                        .name("source")
                        .dataSource(pool)
                        .sql("SELECT n FROM source ORDER BY n")
                        .rowMapper((row, place) -> row.getInt(1))
                        .build())
                .processor(
                    n -> {
                      if (n == 35 && !failed.getAndSet(true)) {
                        throw new IllegalStateException("Planned");
                      }
                      return n;
                    })
                .writer(
                    new JdbcBatchItemWriterBuilder<Integer>()
                        .dataSource(pool)
                        .sql("INSERT INTO copy VALUES (?, ?)")
                        .itemPreparedStatementSetter(
                            (n, insert) -> {
                              insert.setInt(1, run);
                              insert.setInt(2, n);
                            })
                        .build())
                .build())
        .build();
  }

  @Test
  void jobsFailAndRestartWhereTheyStopped() throws Exception {
    bean(JdbcTemplate.class)
        .execute(
            """
            CREATE TABLE source (n INT PRIMARY KEY) AS SELECT x FROM SYSTEM_RANGE(1, 50);
            CREATE TABLE copy (run INT, n INT, PRIMARY KEY (run, n))""");
    JobOperator operator = bean(JobOperator.class);
    Crowd.run(
        12,
        run -> {
          Job job = copy(run);
          JobParameters parameters =
              new JobParametersBuilder().addLong("run", (long) run).toJobParameters();
          assertEquals(BatchStatus.FAILED, operator.start(job, parameters).getStatus());
          assertEquals(30, Application.number("SELECT COUNT(*) FROM copy WHERE run = " + run));
          assertEquals(BatchStatus.COMPLETED, operator.start(job, parameters).getStatus());
        });
    assertEquals(12 * 50, Application.number("SELECT COUNT(*) FROM copy"));
    assertEquals(24, Application.number("SELECT COUNT(*) FROM batch_job_execution"));
  }
}
