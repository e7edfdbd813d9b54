package lab.sorcerer.course.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.Optional;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.course.marking.TaskMarker;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.proto.v1.CourseTask;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of check, written as a teacher writes it, with a program that passes and one that only nearly does. */
class ChecksTest {
    /** The columns are the case, the check, and the two programs, in which ~ parts lines. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            |'has':5|PRINT "IT IS";5|PRINT 15;-5;.5;5.5
            |'has':-5|PRINT "IS";-5|PRINT "7-5"
            |'has':['cat',2]|PRINT "A Cat, or";2|PRINT 2;"CAT CATCH"
            |'has':123456|PRINT 123456|PRINT 123457
            |'has':0.33333|PRINT 1/3|PRINT .3334
            |'has':3.14,'within':0.01|PRINT 22/7|PRINT 3.16
            |'has':1000000|PRINT 1000*1000|PRINT 1E7
            |'hasAll':['A','B']|PRINT "B A"|PRINT "AB A"
            |'hasAny':['YES','OK']|PRINT "OK!"|PRINT "OKAY"
            |'lacks':['NO']|PRINT "NOW"|PRINT "OH NO."
            |'has':'HA','times':2|PRINT "HA HA"|PRINT "HA HA HA"
            |'is':'1 2'|PRINT 1:PRINT 2|PRINT 12
            |'is':['*','**']|PRINT "*":PRINT:PRINT " **"|PRINT "**":PRINT "*"
            |'numbers':[2,4]|PRINT "TWO";2;"FOUR";4|PRINT 2;4;6
            |'numbers':[]|PRINT "NONE"|PRINT 0
            |'lastNumber':{'min':4}|PRINT 1;4;"END"|PRINT 4;1
            |'eachNumber':{'min':1,'max':6}|PRINT 1;6|PRINT "NONE"
            |'whole':true|PRINT 1;-2|PRINT 1;2.5
            |'numberCount':2,'differentNumbers':1|PRINT 3;3|PRINT 3;4
            |'lines':2,'has':'A'|PRINT "A":PRINT:PRINT "B"|PRINT "A";"B";" A"
            |'line':-1,'is':'B'|PRINT "A":PRINT "B":PRINT|PRINT "B":PRINT "A"
            |'matches':'^a+$'|PRINT "B":PRINT "AAA"|PRINT "AAB"
            |'uses':['FOR','TAB']|FORI=1TO2:PRINTTAB(I):NEXT|PRINT TAB(1);"FOR":DATA FOR~20 REM FOR
            |'uses':'PRINT','times':{'max':1}|?1;"PRINT"|?1:?2
            |'look':'program','lacks':[42,1]|A1=6*7:PRINT "42"|A=4 2
            |'variable':'SCORE','is':7|SC=7|S=7
            |'variable':'N$','is':'SAM'|N$="sam"|N$="SAMMY"
            |'variable':'A(2)','is':4|A(2)=4|A(1)=4:A=4
            |'variable':'A()','numbers':[0,1,2]|DIM A(2):A(1)=1:A(2)=2:AB(1)=9|DIM A(2):A(2)=1:A(1)=2
            |'look':'variables','has':9|Z(3)=9|PRINT 9
            |'rows':2,'columns':{'min':5,'max':6},'is':'HI'|PRINT:PRINT:PRINT TAB(5);"HI"|PRINT:PRINT:PRINT TAB(4);"HI"
            |'code':153,'times':2|POKE -3000,153:POKE -3001,153|POKE -3000,153
            |'look':'screen','lacks':'GONE'|PRINT "GONE";CHR$(12)|PRINT "GONE"
            |'look':'tape','has':['GAME','PRINT']|PRINT:CSAVE GAME|PRINT:CSAVE OTHER
            'input':[7]|'lacks':7|INPUT "TRY 7";A:PRINT A+1|INPUT A:PRINT A
            'input':[7]|'look':'prompts','has':'AGE'|INPUT "AGE";A|INPUT A:PRINT "AGE"
            'input':[7]|'look':'reply','is':8|PRINT 1:INPUT A:PRINT A+1|PRINT 8:INPUT A
            'input':[7]|'look':'everything','has':['AGE',7]|INPUT "AGE";A|INPUT A:PRINT "AGE"
            'with':{'n':[1,2]}|'has':['{n}','TO {n}']|PRINT 1;2;"TO";1;2|PRINT 1;2;"TO";1
            'before':['10 D=7']|'has':14|D=1~20 PRINT D*2|D=1~20 PRINT 2
            'before':['A(1)=7:CSAVE*1 A']|'has':7|DIM B(10):CLOAD*1 B~20 PRINT B(1)|PRINT A(1)
            'after':['DIM Z(2):CLOAD*1 Z','PRINT Z(2)']|'look':'after','is':5|DIM A(2):A(2)=5:CSAVE*1 A|DIM A(2):CSAVE*1 A~20 A(2)=5
            'keys':'D.D','endless':true,'statements':200|'variable':'N','is':2|POKE 318,195:POKE 320,224~20 N=N-(INP(9)=68):GOTO 20|N=1~20 GOTO 20
            'seed':1},{'seed':2|'varies':true|PRINT RND(1)|PRINT RND(-1)
            """)
    void passesTheOneAndFailsTheOther(@Nullable String asked, String check, String right, String wrong) {
        CourseTask task = task(asked == null ? "" : asked, check);

        assertThat(mistake(task, right)).isEmpty();
        assertThat(mistake(task, wrong)).contains("named");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            |'look':'output'|tests nothing
            |'has':''|looks for an empty text
            |'uses':'WHILE'|WHILE is not a keyword
            |'has':['A','B'],'times':2|counts exactly one thing
            |'uses':'FOR','variable':'A'|looks at one thing
            |'hass':1|has no field "hass"
            |'has':'{n}'|has no "n"
            |'lines':[1,2]|a range is a number
            |'has':1e999999999|no number so large
            |'matches':'(a'|cannot be read
            |'matches':'(a)\\\\1'|cannot be read
            |'matches':'((a{999}){999}){999}'|repeats too much
            |'matches':'(a{90}){90}'|repeats too much
            |'matches':'[a-\u1c88]'|only the Sorcerer's own characters
            'input':['\u4e2d']|'has':1|U+4E2D
            'statements':2000000|'has':1|from 1 to 1000000
            """)
    void aCheckThatCannotWorkIsRefused(@Nullable String asked, String check, String cause) {
        assertThatThrownBy(() -> task(asked == null ? "" : asked, check)).hasMessageContaining(cause);
    }

    @Test
    void aPatternThatWouldBacktrackForEverIsAnswered() {
        assertThat(mistake(task("", "'matches':'^(A|AA|A+)+B'"), "FOR I=1 TO 9000:PRINT \"A\";:NEXT"))
                .contains("named");
    }

    private static CourseTask task(String asked, String check) {
        String json = "{'cases':[{%s}],'checks':[{%s,'mistake':'named','message':'No.'}]}".formatted(asked, check);
        CourseTask.Builder task = CourseTask.newBuilder();
        CasesJson.read(JsonValue.parse(json.replace('\'', '"'), new Place("task.md", 1)), task);
        return task.build();
    }

    private static Optional<String> mistake(CourseTask task, String program) {
        return new TaskMarker(JobRunner.LOCAL)
                .mark(task, SourceText.crunchOrEmpty("10 " + program.replace('~', '\n')), ByteString.EMPTY)
                .map(failure -> failure.result().getMistake());
    }
}
