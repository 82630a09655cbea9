package io.dgcc.adapters.boot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.jpa.repository.query.Procedure;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** An application whose only property is the URL. */
class SpringBootTest {
  @SpringBootApplication
  @EnableJpaRepositories(considerNestedRepositories = true)
  @Import({Audit.class, Orders.class})
  static class Application {}

  @Entity(name = "Note")
  static class Note {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String text;

    static Note of(String text) {
      Note note = new Note();
      note.text = text;
      return note;
    }
  }

  interface Notes extends JpaRepository<Note, Long> {
    Page<Note> findByTextContainingIgnoreCase(String part, Pageable page);

    @Procedure("count_notes")
    int countNotes();
  }

  @Service
  static class Audit {
    private final Notes notes;

    Audit(Notes notes) {
      this.notes = notes;
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public void log(String text) {
      notes.save(Note.of(text));
    }
  }

  @Service
  static class Orders {
    private final Notes notes;
    private final Audit audit;

    Orders(Notes notes, Audit audit) {
      this.notes = notes;
      this.audit = audit;
    }

    @Transactional
    public void placeAndFail() {
      notes.save(Note.of("order"));
      audit.log("audit of an order");
      throw new IllegalStateException();
    }

    @Transactional
    public int count() {
      return notes.countNotes();
    }
  }

  @Test
  void dataJpaRunsOnSchemaSql() {
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Application.class)
            .run("--spring.datasource.url=jdbc:dgcc:mem:boot", "--spring.main.banner-mode=off")) {
      Orders orders = context.getBean(Orders.class);
      assertThrows(IllegalStateException.class, orders::placeAndFail);
      Notes notes = context.getBean(Notes.class);
      notes.saveAll(List.of(Note.of("Order b"), Note.of("order c")));
      Page<Note> page =
          notes.findByTextContainingIgnoreCase("ORDER", PageRequest.of(0, 2, Sort.by("id")));
      assertEquals(List.of("audit of an order", "Order b"), page.map(note -> note.text).toList());
      assertEquals(3, page.getTotalElements());
      assertEquals(4, orders.count());
    }
  }
}
