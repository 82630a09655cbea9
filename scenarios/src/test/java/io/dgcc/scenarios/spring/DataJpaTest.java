package io.dgcc.scenarios.spring;

import static io.dgcc.scenarios.spring.Application.bean;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.scenarios.Crowd;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.hibernate.envers.AuditReader;
import org.hibernate.envers.AuditReaderFactory;
import org.hibernate.envers.Audited;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Spring Data JPA, Hibernate and Envers. */
class DataJpaTest {
  @Entity(name = "Account")
  @Table(uniqueConstraints = @UniqueConstraint(name = "one_each", columnNames = "owner"))
  @Audited
  static class Account {
    @Id @GeneratedValue Long id;
    @Version long version;
    String owner;
    int balance;
  }

  interface Accounts extends JpaRepository<Account, Long> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Account findLockedById(long id);
  }

  @Service
  static class Fees {
    private final Accounts accounts;

    Fees(Accounts accounts) {
      this.accounts = accounts;
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public void charge(long id) {
      accounts.findLockedById(id).balance--;
    }
  }

  @Service
  static class Bank {
    private final Accounts accounts;
    private final Fees fees;

    Bank(Accounts accounts, Fees fees) {
      this.accounts = accounts;
      this.fees = fees;
    }

    @Transactional
    public void deposit(long id) {
      accounts.findById(id).orElseThrow().balance++;
    }

    /** The inner transaction changes the row that the outer one has read. */
    @Transactional
    public void chargeAndFail(long id, String owner) {
      assertTrue(accounts.findById(id).isPresent());
      accounts.saveAndFlush(account(owner));
      fees.charge(id);
      throw new IllegalStateException();
    }
  }

  private final Accounts accounts = bean(Accounts.class);
  private final Bank bank = bean(Bank.class);

  private static Account account(String owner) {
    Account account = new Account();
    account.owner = owner;
    return account;
  }

  private void deposit(long id) {
    while (true) {
      try {
        bank.deposit(id);
        return;
      } catch (OptimisticLockingFailureException stale) {
        // Another thread came first.
      }
    }
  }

  @Test
  void retriesLoseNoUpdateAndEnversHasEachOne() throws Exception {
    long id = accounts.save(account("Ada")).id;
    Crowd.run(100, number -> deposit(id));
    assertEquals(100, accounts.findById(id).orElseThrow().balance);
    bean(EntityManagerFactory.class)
        .runInTransaction(
            entities -> {
              AuditReader audit = AuditReaderFactory.get(entities);
              assertEquals(
                  Crowd.numbers(101),
                  Crowd.sorted(
                      audit.getRevisions(Account.class, id).stream()
                          .map(revision -> audit.find(Account.class, id, revision).balance)
                          .toList()));
            });
  }

  @Test
  void anInnerTransactionOutlivesTheOuter() throws Exception {
    long id = accounts.save(account("Grace")).id;
    Crowd.run(
        40,
        number ->
            assertThrows(
                IllegalStateException.class, () -> bank.chargeAndFail(id, "lost " + number)));
    assertEquals(-40, accounts.findById(id).orElseThrow().balance);
    assertEquals(0, Application.number("SELECT COUNT(*) FROM account WHERE owner LIKE 'lost%'"));
  }

  @Test
  void oneThreadGetsANameAndTheOthersLearnWhichConstraintStoppedThem() throws Exception {
    List<String> refusals = new CopyOnWriteArrayList<>();
    Crowd.run(
        4,
        number -> {
          try {
            accounts.save(account("Kim"));
          } catch (DataIntegrityViolationException e) {
            refusals.add(
                ((ConstraintViolationException) e.getCause())
                    .getConstraintName()
                    .replaceFirst(" INDEX .*", ""));
          }
        });
    assertEquals(Collections.nCopies(3, "PUBLIC.ONE_EACH"), refusals);
  }
}
