package lab.sorcerer.classroom.classlist;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import lab.sorcerer.proto.v1.ClassListEntry;
import lab.sorcerer.proto.v1.ReadClassListRequest;
import lab.sorcerer.proto.v1.ReadClassListResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClassListTest {
    private static final String LIST = "First name,Last name\r\nZoë,O'Neil\r\nAnn,van Dyke\r\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Zoë O'Neil\nAnn van Dyke",
                "\n  Zoe\u0308\u00A0 O'Neil \r\r\rAnn van Dyke\r\u001A",
                "1. Zoë O'Neil\n2) Ann van Dyke\n",
                "O'Neil, Zoë\nvan Dyke, Ann\n",
                "Name\nO'Neil, Zoë\nAnn van Dyke\n",
                "Pupil,Class\n\"O'Neil, Zoë\",8B\n\"van Dyke, Ann\",8B\n",
                "Name;Class\nO'Neil, Zoë;8B\nvan Dyke, Ann;8B\n",
                "Zoë O'Neil, 8B\nAnn van Dyke, 8B\n",
                "Zoë O'Neil,Oak\nAnn van Dyke,Oak\n",
                "17\tZoë\tO'Neil\tF\n18\tAnn\tvan Dyke\tF\n",
                "Zoë|O'Neil\nAnn|van Dyke\n",
                "sep=:\r\nSurname:Forename\r\nO'Neil:Zoë\r\nvan Dyke:Ann\r\n",
                "Students,,\nYear 8,,\n,,\nUPN,Legal Surname,Legal Forename\n1,O'Neil,Zoë\n,,\n2,van Dyke,Ann\n",
                "Parent first name,student_first_name,Student Last Name\nMo,Zoë,O'Neil\nJo,Ann,van Dyke\n",
                "Name;Vorname\nO'Neil;Zoë\nName;Vorname\nvan Dyke;Ann\n",
                "NOM;Prénom\nO'Neil;Zoë\nvan Dyke;Ann\n",
                "Name,Surname\nZoë,O'Neil\nAnn,van Dyke\n",
                "Name,Surname\nZoë O'Neil,O'Neil\nAnn van Dyke,van Dyke\n",
                "\"Name\",\"Notes\"\n\"Zoë O'Neil\",\"late;\nsays \"\"bus\"\";\"\n\"Ann van Dyke\",\"a;b\"\n"
            })
    void findsTheSameNamesInEveryLayout(String list) {
        assertThat(names(read(list))).containsExactly("Zoë O'Neil", "Ann van Dyke");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsUnicodeWithOrWithoutAByteOrderMark(String encoding) {
        for (String text : List.of(LIST, "\uFEFF" + LIST)) {
            ReadClassListResponse list = ClassList.read(file(text, encoding).build());

            assertThat(names(list)).containsExactly("Zoë O'Neil", "Ann van Dyke");
            assertThat(list.getNotesList()).isEmpty();
        }
    }

    @Test
    void saysWhenItGuessesTheEncodingAndTakesAnother() {
        ReadClassListResponse western =
                ClassList.read(file(LIST, "windows-1252").build());
        ReadClassListResponse polish = ClassList.read(
                file("Łucja Żak", "windows-1250").setEncoding("windows-1250").build());

        assertThat(names(western)).contains("Zoë O'Neil");
        assertThat(western.getNotesList()).singleElement().asString().contains("windows-1252: check the accents");
        assertThat(names(polish)).containsExactly("Łucja Żak");
    }

    @Test
    void aStrayByteInUtf8SpoilsOnlyItsOwnRow() {
        ByteString file =
                ByteString.copyFromUtf8("Zoë Müller\nJosé García\n").concat(ByteString.copyFrom("René", ISO_8859_1));

        assertThat(names(ClassList.read(
                        ReadClassListRequest.newBuilder().setFile(file).build())))
                .containsExactly("Zoë Müller", "José García", "");
    }

    @Test
    void saysWhenItGuessesTheColumnsAndTakesOthers() {
        ReadClassListRequest.Builder request = file("Lee,Ann\nRoy,Sam\n", "UTF-8");

        assertThat(ClassList.read(request.build()).getNotesList())
                .singleElement()
                .asString()
                .contains("right way round");
        assertThat(names(ClassList.read(
                        request.addNameColumns(2).addNameColumns(1).build())))
                .containsExactly("Ann Lee", "Sam Roy");
        assertThatThrownBy(() -> ClassList.read(request.addNameColumns(3).build()))
                .hasMessageContaining("of the columns 1 to 2");
    }

    @Test
    void leavesAloneWhatOnlyLooksLikeSomethingElse() {
        assertThat(names(read("Student 1\nMartin Roy, Jr.\n=1+1 x\nAnn \"Annie\" Lee\n王芳\n")))
                .containsExactly("Student 1", "Martin Roy, Jr.", "=1+1 x", "Ann \"Annie\" Lee", "王芳");
        assertThat(names(read("Ann, Bob, Cy"))).containsExactly("Ann", "Bob", "Cy");
    }

    @Test
    void tellsARepeatedRowFromASecondChildOfThatName() {
        assertThat(read("Name,Class\nSam,8A\nSam,8A\nsam,8B\n").getEntriesList())
                .map(entry -> entry.getName() + " " + entry.getRepeatsRow())
                .containsExactly("Sam 0", "Sam (3) 2", "sam (2) 0");
        assertThat(read("Student ID,Name,Guardian\n1,Sam,Jo\n1,Sam,Mo\n2,Sam,Al\n")
                        .getEntriesList())
                .map(ClassListEntry::getRepeatsRow)
                .containsExactly(0, 2, 0);
    }

    @Test
    void aBadRowHasItsNumberAndCauseAndSpoilsNoOther() {
        String list = "Name,Class\n\n,8B\nZo\uFFFD,8B\nLee, Ann,8B\n" + "x".repeat(81)
                + ",8B\nBell\7y,8B\nKim,8B\nTotal: 6\n";

        assertThat(read(list).getEntriesList())
                .map(entry -> entry.getRow() + " " + entry.getName() + entry.getProblem())
                .containsExactly(
                        "3 there is no name in \"8B\"",
                        "4 a letter of \"Zo\uFFFD 8B\" was lost when the file was saved",
                        "5 it has more cells than the heading; a cell with a comma needs quotation marks",
                        "6 the name must have 1 to 80 characters",
                        "7 the name holds a control character",
                        "8 Kim",
                        "9 \"Total: 6\" looks like a title or a total");
    }

    static Stream<Arguments> unreadable() {
        return Stream.of(
                Arguments.of("PK\3\4\24\0[Content_Types].xml", "such as .xlsx, .xls or .ods); save it as CSV"),
                Arguments.of("%PDF-1.7", "not plain text"),
                Arguments.of("<html><table>", "a web page"),
                Arguments.of(" \n,,\n", "no names"),
                Arguments.of("First name,Last name\n", "no names"),
                Arguments.of("Ann\n\n\"Bob\nCy\n", "row 3 opens a quotation mark"),
                Arguments.of("Ann\n".repeat(501), "more than 500 rows"),
                Arguments.of("Ann,".repeat(501), "row 1 has more than 500 columns"),
                Arguments.of("x".repeat((1 << 20) + 1), "at most 1 MB"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("unreadable")
    void aFileThatCannotBeReadIsRefusedWithItsCause(String list, String cause) {
        assertThatThrownBy(() -> read(list))
                .hasMessageStartingWith("INVALID_ARGUMENT")
                .hasMessageContaining(cause);
    }

    private static ReadClassListResponse read(String list) {
        return ClassList.read(file(list, "UTF-8").build());
    }

    private static ReadClassListRequest.Builder file(String text, String encoding) {
        return ReadClassListRequest.newBuilder().setFile(ByteString.copyFrom(text, Charset.forName(encoding)));
    }

    private static List<String> names(ReadClassListResponse list) {
        return list.getEntriesList().stream().map(ClassListEntry::getName).toList();
    }
}
