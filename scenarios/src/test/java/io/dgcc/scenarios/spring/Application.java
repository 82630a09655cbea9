package io.dgcc.scenarios.spring;

import io.dgcc.scenarios.Pools;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;

/**
 * A Spring Boot application that names no database, and so gets the embedded one. The tests share
 * it.
 */
@SpringBootApplication
@EnableJpaRepositories(considerNestedRepositories = true)
@EnableJdbcRepositories(considerNestedRepositories = true)
class Application {
  private static ConfigurableApplicationContext context;

  static synchronized <T> T bean(Class<T> type) {
    if (context == null) {
      context =
          new SpringApplicationBuilder(Application.class)
              .run("--spring.main.banner-mode=off", "--spring.quartz.job-store-type=jdbc");
    }
    return context.getBean(type);
  }

  static int number(String query) {
    return Pools.number(bean(DataSource.class), query);
  }
}
