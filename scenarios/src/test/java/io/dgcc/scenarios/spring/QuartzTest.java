package io.dgcc.scenarios.spring;

import static io.dgcc.scenarios.spring.Application.bean;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.scenarios.Crowd;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.TriggerBuilder;

class QuartzTest {
  private static final Queue<Integer> RAN = new ConcurrentLinkedQueue<>();

  public static class Note implements Job {
    @Override
    public void execute(JobExecutionContext context) {
      RAN.add(context.getMergedJobDataMap().getInt("number"));
    }
  }

  @Test
  void eachStoredJobRunsOnce() throws Exception {
    Scheduler scheduler = bean(Scheduler.class);
    assertTrue(scheduler.getMetaData().isJobStoreSupportsPersistence());
    Crowd.run(
        40,
        number ->
            scheduler.scheduleJob(
                JobBuilder.newJob(Note.class).usingJobData("number", number).build(),
                TriggerBuilder.newTrigger().startNow().build()));
    Crowd.await(() -> Application.number("SELECT COUNT(*) FROM qrtz_job_details") == 0);
    assertEquals(Crowd.numbers(40), Crowd.sorted(RAN));
  }
}
