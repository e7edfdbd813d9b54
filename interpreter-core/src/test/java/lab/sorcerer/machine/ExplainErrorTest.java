package lab.sorcerer.machine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mistakes that beginners make, for each error code. A tilde stands for RETURN. */
class ExplainErrorTest {
    private final Student student = new Student();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            lsit                                  | SN | LSIT is not a command; it may be a slip for LIST
            10 pirnt "hi"~run                     | SN | it may be a slip for PRINT
            10 imput a~run                        | SN | it may be a slip for INPUT
            10 goot10~run                         | SN | it may be a slip for GOTO
            hello                                 | SN | HELLO is not a command; show words with PRINT "HELLO"
            "hello"                               | SN | put PRINT before it
            2+2~run                               | SN | a sum needs PRINT before it
            cls                                   | SN | no CLS; write PRINT CHR$(12);
            save "game"                           | SN | write CSAVE NAME
            10 if 1 then a=1 else a=2~run         | SN | no ELSE
            10 while a<5~run                      | SN | no WHILE
            print (1+2                            | SN | ) is missing at the end
            print 1+2)                            | SN | this ) closes no bracket
            print 'hi'                            | SN | double quotes
            10 a=pi:b=(1~run                      | SN | ) is missing at the end
            if 1 print 2                          | SN | THEN is due at 'PRINT 2'
            10 if 1 then~20 then print~run        | SN | THEN belongs on the same line
            if a==1 then print                    | SN | this sign is repeated
            if a!=1 then print                    | SN | not equal is <>
            if 1&lt;2 then print                  | SN | &lt; came from a web page, and stands for <
            for i=1,10                            | SN | TO is due at ',10'
            score=1                               | SN | SCORE holds the keyword OR
            10 total=1~run                        | SN | TOTAL holds the keyword TO
            10 input "age",a~run                  | SN | a semicolon and a name must follow the prompt
            10 input n~run~sam                    | SN | INPUT wanted a number; for words use NAME$
            10 read n~20 data sam~run             | SN | READ wanted a number; for words use NAME$
            70000 print                           | SN | a line number goes up to 65529
            name="sam"                            | TM | a number is due at '"sam"', and this is a string
            n$=sam                                | TM | put words in quotes
            print "age"+5                         | TM | a string is due at '5'
            a=                                    | MO | a value is missing at the end
            10 goto 25~30 end~run                 | UL | there is no line 25; the next is 30
            10 goto start~run                     | UL | in digits
            20                                    | UL | a number on its own deletes that line, and there is no line 20
            10 for i=1 to 2~20 next j~run         | NF | the innermost one is FOR I
            10 for i=1 to 2:gosub 20~20 next~run  | NF | before its GOSUB
            10 next~run                           | NF | a missing FOR
            10 gosub 20~20 return~run             | RG | put END before the first subroutine
            10 read a,b~20 data 1~run             | OD | add more, or RESTORE
            a(11)=1                               | BS | the array A goes up to 10, and the subscript is 11; for more, DIM
            PRONT 1                               | SN | BASIC has no command PRONT; check its spelling
            dim n$(3,4):n$(1,5)=""                | BS | the array N$ goes up to 4, and the subscript is 5
            dim g(3,4):g(1)=0                     | BS | the array G was made with 2 subscripts, and here it has 1
            print round(25.3)                     | BS | no ROUND; write INT(X+.5)
            10 dim a(5):goto 10~run               | DD | the array A exists already
            a(-1)=0                               | FC | must be 0 to 32767, and this is -1
            print chr$(300)                       | FC | must be 0 to 255, and this is 300
            poke 61568,65                         | FC | write that address as -3968
            print sqr(-4)                         | FC | a negative number has no SQR
            print log(0)                          | FC | LOG needs a number above 0
            print mid$("ab",0,1)                  | FC | MID$ counts from 1
            print asc("")                         | FC | this string is empty
            print usr(0)                          | FC | USR has no machine code
            print 1/x                             | /0 | divided by zero
            print 10^40                           | OV | grown past
            10 gosub 10~run                       | OM | GOSUBs have piled up
            dim a(15000)                          | OM | the array A needs 60011 bytes
            10 a$=a$+"x":goto 10~run              | OS | 50 bytes until CLEAR
            10 clear 99~20 a$=a$+"x":goto 20~run  | OS | the 99 bytes of string space are full
            10 clear 999~20 a$=a$+"x":goto 20~run | LS | 255 characters
            input a                               | ID | only in a numbered line
            cont                                  | CN | nothing to continue
            print fna(1)                          | UF | has no DEF
            """)
    void namesTheCause(String typed, String code, String cause) throws SnapshotException {
        student.enter(typed.split("~"));
        student.moveThroughSnapshot();

        assertThat(student.machine.status().error().code()).isEqualTo(code);
        assertThat(student.machine.explainError()).contains(cause);
    }

    @Test
    void aSlipAtThePromptBlamesNoLineOfTheLastRun() {
        student.enter("10 PRINT 1", "20 PRINT 2", "RUN", "LSIT");

        assertThat(student.machine.status().line()).isEqualTo(Status.NO_LINE);
        assertThat(student.machine.explainError()).startsWith("LSIT");
    }

    @Test
    void anErrorGoesWithTheProgramThatHadIt() {
        student.enter("10 CLS", "RUN");
        student.machine.load(Student.program("10 PRINT"));

        assertThat(student.machine.status()).isEqualTo(new Status(Status.Activity.READY, Status.NO_LINE, null, false));
        assertThat(student.machine.explainError()).isEmpty();
    }

    @Test
    void aHalfTypedCommandOutlivesALoad() {
        student.type("LI");
        student.machine.load(Student.program("10 PRINT 7"));

        assertThat(student.type("ST\r")).contains("10 PRINT 7");
    }
}
