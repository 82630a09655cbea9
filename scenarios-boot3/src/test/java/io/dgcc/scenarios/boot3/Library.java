package io.dgcc.scenarios.boot3;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;

/** The application under test. */
@SpringBootApplication
@EnableJpaRepositories(considerNestedRepositories = true)
class Library {
  @Entity(name = "Book")
  @Inheritance(strategy = InheritanceType.JOINED)
  @Table(uniqueConstraints = @UniqueConstraint(name = "one_title", columnNames = "title"))
  static class Book {
    @Id @GeneratedValue Long id;
    String title;
  }

  @Entity(name = "Novel")
  static class Novel extends Book {
    String hero;

    static Novel of(String title) {
      Novel novel = new Novel();
      novel.title = title;
      return novel;
    }
  }

  interface Books extends JpaRepository<Book, Long> {}
}
