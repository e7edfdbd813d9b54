package lab.sorcerer.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import lab.sorcerer.machine.debug.CellSubject;
import lab.sorcerer.machine.debug.Inspector;
import lab.sorcerer.machine.debug.Subject;
import lab.sorcerer.machine.debug.VariableSubject;
import lab.sorcerer.machine.history.Goal;
import lab.sorcerer.machine.history.Segment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What last set a variable, or a cell of the screen. */
class OriginTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A=1:B=2:A=3:C=4                                         | A      | A=3
            A=1:B=2:A=B-1:C=4                                       | A      | A=B-1
            FOR I=1 TO 3:A=I:NEXT:B=1                               | I      | NEXT
            READ A,B:C=1:DATA 1,2                                   | B      | READ A,B
            DIM G(3,3):G(1,2)=5:G(2,1)=6:X=1:Y=2                    | g(1,2) | G(1,2)=5
            DIM G(3,3):G(1,2)=5:X=1                                 | G(0,0) | DIM G(3,3)
            A=0:A(1)=0:A(1)=A:B=1                                   | A(1)   | A(1)=A
            B$="X"+"Y":A$="P"+"Q":FOR I=1 TO 50:B$=STR$(I):NEXT     | A$     | A$="P"+"Q"
            A$="P":A$="Q":B=1                                       | A$     | A$="Q"
            X=3:DEF FNA(X)=X*X:Y=FNA(2)+FNA(3)                      | X      | X=3
            X=4:DEF FNA(X)=X*X:X=FNA(2):Y=1                         | X      | X=FNA(2)
            A=1:POKE PEEK(439)+256*PEEK(440)+5,130:B=1              | A      | POKE PEEK(439)+256*PEEK(440)+5,130
            A=7:FOR I=1 TO 200000:B=A:NEXT                          | A      | A=7
            FOR I=1 TO 200000:A(1-SGN(I-9)^2)=I:NEXT                | A(1)   | A(1-SGN(I-9)^2)=I
            """)
    void aVariableLeadsToTheStatementThatSetIt(String program, String name, String statement) throws SnapshotException {
        assertThat(origin(Recording.of("10 " + program, "RUN"), VariableSubject.named(name)))
                .isEqualTo(statement);
    }

    @Test
    void aCellIsFollowedAsTheScreenScrolls() throws SnapshotException {
        Recording live = Recording.of(
                "10 FOR I=1 TO 40:PRINT I:NEXT:PRINT \"HERE\":POKE -2160,42:FOR I=1 TO 90000:NEXT:PRINT:PRINT 1",
                "RUN");
        String screen = new String(live.machine.screen().cells(), ISO_8859_1);

        assertThat(origin(live, new CellSubject(screen.indexOf("HERE")))).isEqualTo("PRINT \"HERE\"");
        assertThat(origin(live, new CellSubject(screen.indexOf('*')))).isEqualTo("POKE -2160,42");
        assertThat(origin(live, new CellSubject(screen.indexOf("40")))).isEqualTo("PRINT I");
        assertThat(origin(live, new CellSubject(screen.indexOf("READY")))).isEqualTo("at a prompt");
        assertThat(origin(live, new CellSubject(screen.indexOf("HERE") + 9))).isEqualTo("nothing");
    }

    @Test
    void theCursorSetsNothing() throws SnapshotException {
        Recording live = Recording.of("10 PRINT CHR$(12);\"AB\";:PRINT CHR$(17);:PRINT CHR$(19);CHR$(19)", "RUN");

        assertThat(origin(live, new CellSubject(0))).isEqualTo("PRINT CHR$(12);\"AB\";");
    }

    @Test
    void machineCodeIsTheWorkOfTheStatementThatCalledIt() throws SnapshotException {
        Recording live = Recording.of("10 X=USR(0):Y=1");
        live.machine.write(0, HexFormat.of().parseHex("3E2A32FFF7C9"));
        live.machine.write(260, new byte[2]);
        live.machine.type("RUN\r");
        live.machine.run(Budget.UNLIMITED);

        assertThat(origin(live, new CellSubject(1919))).isEqualTo("X=USR(0)");
        assertThat(origin(live, new CellSubject(0))).isEqualTo("before the history");
    }

    private static String origin(Recording live, Subject asked) throws SnapshotException {
        Segment segment = live.verified();
        Subject subject = asked;
        for (Goal goal = Goal.END; !segment.startsAt(goal); ) {
            Segment.Finding finding = segment.searchBack(subject, goal);
            if (finding.write().isPresent()) {
                Subject.Write write = finding.write().get();
                return write.byStatement()
                        ? new Inspector(segment.seek(Goal.statement(write.statements() - 1))
                                        .machine())
                                .place()
                                .orElseThrow()
                                .text()
                        : "at a prompt";
            }
            if (finding.earlier().isEmpty()) {
                return "nothing";
            }
            subject = finding.earlier().get();
            goal = finding.point();
        }
        return "before the history";
    }
}
