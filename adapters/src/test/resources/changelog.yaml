databaseChangeLog:
  - changeSet:
      id: tables
      author: test
      changes:
        - createSequence: {sequenceName: book_no, startValue: 10, incrementBy: 5}
        - createTable:
            tableName: author
            remarks: Who writes
            columns:
              - column: {name: id, type: bigint, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(40), constraints: {nullable: false, unique: true}}
        - createTable:
            tableName: book
            columns:
              - column: {name: id, type: int, defaultValueSequenceNext: book_no, constraints: {primaryKey: true}}
              - column: {name: author_id, type: bigint}
              - column: {name: in_print, type: boolean, defaultValueBoolean: true}
              - column: {name: added, type: datetime, defaultValueComputed: current_timestamp}
              - column: {name: price, type: "decimal(8,2)"}
              - column: {name: code, type: uuid}
              - column: {name: blurb, type: clob}
              - column: {name: cover, type: blob}
        - addForeignKeyConstraint:
            {constraintName: book_author, baseTableName: book, baseColumnNames: author_id,
             referencedTableName: author, referencedColumnNames: id, onDelete: CASCADE}
        - createIndex: {indexName: book_price, tableName: book, columns: [column: {name: price}]}
  - changeSet:
      id: rows
      author: test
      dbms: dgcc
      preConditions:
        - tableExists: {tableName: book}
        - columnExists: {tableName: book, columnName: price}
        - indexExists: {indexName: book_price}
        - foreignKeyConstraintExists: {foreignKeyName: book_author}
        - sequenceExists: {sequenceName: book_no}
      changes:
        - insert: {tableName: author, columns: [column: {name: name, value: Ada}]}
        - insert: {tableName: book, columns: [column: {name: author_id, valueNumeric: 1}]}
        - addColumn: {tableName: book, columns: [column: {name: title, type: varchar(10)}]}
        - modifyDataType: {tableName: book, columnName: title, newDataType: varchar(80)}
        - addNotNullConstraint: {tableName: book, columnName: title, defaultNullValue: none}
  - changeSet:
      id: rename
      author: test
      changes:
        - renameColumn: {tableName: author, oldColumnName: name, newColumnName: full_name}
        - createView: {viewName: names, selectQuery: "select full_name\nfrom author"}
