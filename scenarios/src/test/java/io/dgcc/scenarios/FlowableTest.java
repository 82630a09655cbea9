package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.zaxxer.hikari.HikariDataSource;
import java.util.Map;
import org.flowable.engine.ProcessEngine;
import org.flowable.engine.ProcessEngineConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FlowableTest {
  @AutoClose private final HikariDataSource pool = Pools.open();

  private ProcessEngine start() {
    return ProcessEngineConfiguration.createStandaloneProcessEngineConfiguration()
        .setDataSource(pool)
        .setDatabaseSchemaUpdate("true")
        .setAsyncExecutorActivate(true)
        .buildProcessEngine();
  }

  @Test
  void processesRunThroughAJobAndATaskToTheirEnd() throws Exception {
    ProcessEngine first = start();
    first
        .getRepositoryService()
        .createDeployment()
        .addClasspathResource("order.bpmn20.xml")
        .deploy();
    first.close();
    // This one finds its tables there.
    ProcessEngine engine = start();
    try {
      Crowd.run(
          24,
          number -> {
            String id =
                engine
                    .getRuntimeService()
                    .startProcessInstanceByKey("order", Map.of("number", number))
                    .getId();
            var tasks = engine.getTaskService().createTaskQuery().processInstanceId(id);
            Crowd.await(() -> tasks.count() == 1);
            assertEquals(number + 1L, engine.getRuntimeService().getVariable(id, "parcel"));
            engine.getTaskService().claim(tasks.singleResult().getId(), "Ada");
            engine.getTaskService().complete(tasks.singleResult().getId());
          });
      assertEquals(0, engine.getRuntimeService().createProcessInstanceQuery().count());
      var history = engine.getHistoryService();
      assertEquals(24, history.createHistoricProcessInstanceQuery().finished().count());
      assertEquals(
          4,
          history
              .createHistoricTaskInstanceQuery()
              .taskAssignee("Ada")
              .orderByTaskId()
              .asc()
              .listPage(20, 10)
              .size());
      assertEquals(
          1, history.createHistoricProcessInstanceQuery().variableValueEquals("number", 7).count());
    } finally {
      engine.close();
    }
  }
}
