package io.dgcc.scenarios.spring;

import static io.dgcc.scenarios.spring.Application.bean;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.scenarios.Crowd;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.integration.jdbc.lock.DefaultLockRepository;
import org.springframework.integration.jdbc.lock.JdbcLockRegistry;
import org.springframework.integration.jdbc.metadata.JdbcMetadataStore;
import org.springframework.integration.jdbc.store.JdbcChannelMessageStore;
import org.springframework.integration.jdbc.store.channel.H2ChannelMessageStoreQueryProvider;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.messaging.Message;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Integration, on the tables that Boot makes for it. */
class IntegrationTest {
  private final DataSource pool = bean(DataSource.class);

  @Test
  void eachMessageOfAStoredQueueIsReceivedOnce() throws Exception {
    JdbcChannelMessageStore store = new JdbcChannelMessageStore(pool);
    store.setChannelMessageStoreQueryProvider(new H2ChannelMessageStoreQueryProvider());
    store.afterPropertiesSet();
    TransactionTemplate transaction =
        new TransactionTemplate(new DataSourceTransactionManager(pool));
    Queue<Integer> received = new ConcurrentLinkedQueue<>();
    Crowd.run(
        100,
        number -> {
          store.addMessageToGroup("orders", new GenericMessage<>(number));
          Message<?> message = null;
          while (message == null) {
            message = transaction.execute(status -> store.pollMessageFromGroup("orders"));
          }
          received.add((Integer) message.getPayload());
        });
    assertEquals(Crowd.numbers(100), Crowd.sorted(received));
  }

  @Test
  void aLockAdmitsOneNodeAtATime() throws Exception {
    AtomicInteger inside = new AtomicInteger();
    Crowd.run(
        4,
        node -> {
          DefaultLockRepository repository = new DefaultLockRepository(pool);
          repository.setTransactionManager(new DataSourceTransactionManager(pool));
          repository.afterPropertiesSet();
          repository.afterSingletonsInstantiated();
          Lock lock = new JdbcLockRegistry(repository).obtain("report");
          for (int round = 0; round < 10; round++) {
            lock.lock();
            try {
              assertEquals(1, inside.incrementAndGet());
              assertEquals(1, Application.number("SELECT COUNT(*) FROM int_lock"));
              inside.decrementAndGet();
            } finally {
              lock.unlock();
            }
          }
        });
  }

  @Test
  void theMetadataStoreHasOneWinnerForEachKey() throws Exception {
    JdbcMetadataStore store = new JdbcMetadataStore(pool);
    store.afterPropertiesSet();
    AtomicInteger winners = new AtomicInteger();
    Crowd.run(
        100,
        number ->
            winners.addAndGet(store.putIfAbsent("file " + number / 4, "seen") == null ? 1 : 0));
    assertEquals(25, winners.get());
  }
}
