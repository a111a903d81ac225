using System.Text.RegularExpressions;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>What is not changed in a PDF stays exactly as it was, by the judgement of qpdf and Poppler.</summary>
public class PdfKeepingTests
{
    private const string Tagged = "/MarkInfo <</Marked true>> /StructTreeRoot 6 0 R";

    [CorpusFact("qpdf", "pdftoppm")]
    public void WithOnePageOfAnyPdfChangedNoFaultIsNewAndTheOthersLookTheSame()
    {
        int changed = 0;
        string[] paths = Directory.GetFiles(Pictures.Corpus, "*.pdf", SearchOption.AllDirectories);
        foreach (string path in paths.Where(path => Path.GetFileName(path) != "invalid.pdf"))
        {
            byte[] source = File.ReadAllBytes(path);
            PageReader reader = Open(source);
            if (reader.NoPicture is not null)
            {
                Assert.Equal(source, Written(new WriteRequest(), writer => writer.AddWithoutPictures(reader.Origin.Document)));
                continue;
            }

            RasterImage[] pages = [.. reader.Numbers.Select(number => reader.Read(number, default).Image)];
            byte[] file = Write([Inverted(pages[0]), .. pages[1..]]);
            Run("qpdf", "--check FILE", file);
            foreach (int page in Enumerable.Range(1, reader.PageCount))
            {
                string options = $"-r 40 -f {page} -l {page} FILE";
                bool isSame = Run("pdftoppm", options, source).SequenceEqual(Run("pdftoppm", options, file));
                Assert.True(isSame == (page != reader.Numbers[0]), $"{path}, page {page}");
            }

            changed++;
        }

        Assert.InRange(changed, 25, int.MaxValue);
    }

    [ToolFact("qpdf")]
    public void NamesAndNumbersKeepTheirMeaning()
    {
        const string Own =
            "/Own [/Valid#e9 /Valid#c3#a9 /#80#ff#23 0.000000000000123 12345678901234567 -.5 (a\\\nb\\(\\351(c)) <41 4> true]";
        byte[] source = OfPages("pt", Own);
        Assert.Equal(Find(source), Find(Write([Inverted(Pictures.Decode(source))])));

        static string Find(byte[] file) => Assert.Single(Regex.Matches(Checked(file), @"/Own \[.*?true \]")).Value;
    }

    [ToolTheory("qpdf", "pdftoppm")]
    [InlineData("/Annots [<</Subtype /Stamp /Rect [0 0 12 8] /AP <</N 5 0 R>>>>]", "/Resources <</XObject <</A 8 0 R>>>>", "/A")]
    [InlineData("/Annots [<</Subtype /Stamp /Rect [0 0 12 8] /AP <</N 5 0 R>>>>]", "", "/Im1")]
    [InlineData("/Contents 5 0 R", "", "/Im#31 %\n")]
    public void AChangedPictureStaysWhereSomethingElseDrawsIt(string entries, string resources, string name)
    {
        byte[] source = OfPages("pt", "", page => page == 2 ? entries : "", Form($"24 0 0 16 0 0 cm {name} Do 0 0 .2 .2 re f", resources));
        byte[] file = Write([Inverted(Pictures.Decode(source))]);
        Assert.True(Holds(Checked(file), Noise(Width * Height, 1)));
        Assert.Equal(0, Difference(Shown(source, 2), Shown(file, 2)));
    }

    [ToolTheory("qpdf")]
    [InlineData("<</Nums [0 <</S /r>> 3 <</S /D /P (A-) /St 7>>]>>")]
    [InlineData("<</Kids [8 0 R 9 0 R]>>")]
    public void EachPageKeepsItsLabelWhenOthersAreLeftOut(string labels)
    {
        byte[] source = OfPages(
            "ppppp", $"/PageLabels {labels}", null, "<</Limits [0 0] /Nums [0 <</S /r>>]>>",
            "<</Limits [3 3] /Nums [3 <</S /D /P (A-) /St 7>>]>>");
        byte[] file = Write(Pictures.Read(source).Pages.Where(page => page.Page is not (2 or 4)));
        Assert.Equal(Labels(source).Where((_, index) => index is not (1 or 3)), Labels(file));

        static IEnumerable<string> Labels(byte[] file) => Json(file, "pages").AsArray().Select(page => page["label"].ToJsonString());
    }

    [ToolTheory("qpdf", "pdfinfo")]
    [InlineData(0)]
    [InlineData(1)]
    public void AFigureKeepsItsAlternativeText(int quarters)
    {
        byte[] source = OnePage(
            Grey, $"/Figure <</MCID 0>> BDC {Draw} EMC", "/StructParents 0", Tagged,
            "<</Type /StructTreeRoot /K 7 0 R /ParentTree <</Nums [0 [7 0 R]]>>>>",
            "<</S /Figure /P 6 0 R /Pg 3 0 R /Alt (A garden) /K 0>>");
        byte[] file = Write([Inverted(Pictures.Decode(source)).Turned(QuarterTurns.Clockwise(quarters), null)]);
        string objects = Checked(file);
        Assert.Matches(@"/Figure <</MCID 0>> BDC\s+q [^Q]* Do Q\s+EMC", objects);
        Assert.Single(Regex.Matches(objects, "MCID"));
        Assert.Contains("(A garden)", objects, StringComparison.Ordinal);
        Assert.Equal(Run("pdfinfo", "-struct FILE", source), Run("pdfinfo", "-struct FILE", file));
    }

    [ToolFact("qpdf")]
    public void ATagThatNamesThePictureNamesTheNewOne()
    {
        byte[] source = OnePage(
            Grey, catalog: Tagged,
            further: ["<</Type /StructTreeRoot /K 7 0 R>>", "<</S /Figure /P 6 0 R /K <</Type /OBJR /Pg 3 0 R /Obj 5 0 R>>>>"]);
        string objects = Checked(Write([Inverted(Pictures.Decode(source))]));
        Assert.False(Holds(objects, Noise(Width * Height)));
        Assert.Equal(Regex.Match(objects, @"/Scan0 (\d+) 0 R").Groups[1].Value, Assert.Single(
            Regex.Matches(objects, @"/Obj (\d+) 0 R")).Groups[1].Value);
    }

    [ToolFact("qpdf", "exiftool")]
    public void TheClaimToBePdfXGoesWithAChangedPicture()
    {
        byte[] source =
            Bytes(Text(OnePage(Grey, further: "<</Title (Kept) /GTS_PDFXVersion (PDF/X-1:2001)>>")).Replace("/Root", "/Info 6 0 R /Root"));
        var request = new WriteRequest();
        byte[] changed = Write([Inverted(Pictures.Decode(source))], request);
        byte[] same = Write([Pictures.Decode(source)], new() { MarksResult = true });
        Assert.Equal([("Kept", true), ("Kept", false)], Tools.ExifTool(changed, same).Select(
            tags => ($"{tags["Title"]}", tags["GTS_PDFXVersion"] is null)));
        Assert.Contains("PDF/X", Assert.Single(request.Warnings), StringComparison.Ordinal);
    }

    [ToolTheory("mutool")]
    [InlineData("")]
    [InlineData("% Every place is wrong now.\n")]
    public void AnAnnotationThatAnUpdateHasDeletedStaysGone(string shift)
    {
        string first =
            Text(OnePage(Grey, page: "/Annots [6 0 R]", further: "<</Subtype /Square /Rect [2 2 20 12] /IC [0] /Contents (withdrawn)>>"));
        string update =
            $"xref\n6 1\n0000000000 00001 f \ntrailer\n<</Size 7 /Root 1 0 R /Prev {first.IndexOf("xref", StringComparison.Ordinal)}>>";
        string source = $"{first}{update}\nstartxref\n{first.Length}\n%%EOF\n";
        byte[] file = Write([Inverted(Inverted(Pictures.Decode(Bytes(source.Insert("%PDF-1.7\n".Length, shift)))))]);
        Assert.DoesNotContain("withdrawn", Text(file), StringComparison.Ordinal);
        Assert.Equal(Run("mutool", "draw -q -F ppm -o - FILE", Bytes(source)), Run("mutool", "draw -q -F ppm -o - FILE", file));
    }

    [ToolTheory("qpdf", "pdftotext")]
    [InlineData("40")]
    [InlineData("128 --use-aes=n --assemble=n")]
    [InlineData("128 --use-aes=y --cleartext-metadata")]
    [InlineData("256 --force-R5")]
    [InlineData("256 --print=none")]
    public void APdfWithOnlyAnOwnersPasswordIsReadAndKeepsThatPassword(string kind)
    {
        byte[] source =
            Run("qpdf", $"--allow-weak-crypto --object-streams=generate --encrypt  owner {kind} -- FILE -", OfPages("pt", "/Own (words)"));
        RasterImage page = Pictures.Decode(source);
        Assert.Equal(Noise(Width * Height), page.Samples);
        byte[] file = Write([Inverted(page)]);
        Assert.Equal(
            Run("qpdf", "--password=owner --show-encryption FILE", source), Run("qpdf", "--password=owner --show-encryption FILE", file));
        string objects = Checked(Run("qpdf", "--decrypt FILE -", file));
        Assert.True(Holds(objects, Bytes("/Own (words)")));
        Assert.Equal(("scan1", "typed2"), (Words(file), Words(file, 2)));
        Assert.Equal(Inverted(page).Samples, Pictures.Decode(file).Samples);
    }

    [ToolFact("qpdf")]
    public void APdfThatForbidsChangesIsReadAndPassedOnButNotChanged()
    {
        byte[] source = Run("qpdf", "--encrypt  owner 256 --modify=none -- FILE -", OfPages("p"));
        RasterImage page = Pictures.Decode(source);
        Assert.Equal(source, Write([page], new WriteRequest { MarksResult = true }));
        Assert.Contains(
            "do not allow changing", Assert.Throws<ImageException>(() => Write([Inverted(page)])).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void PagesOverALimitArePassedOnAndTheScanAfterThemIsRead()
    {
        byte[] drawing = Zlib.Compress(new byte[65 << 20]);
        byte[] source = OfPages("tttp", "", page => page < 4 ? "/Contents 7 0 R" : "", Stream("/Filter /FlateDecode", drawing));
        DecodedFile read = Pictures.Read(source);
        Assert.Contains(
            "over a limit: a page's content inflates to more than 64 MB", Assert.Single(read.Warnings), StringComparison.Ordinal);
        byte[] file = Write([Inverted(Assert.Single(read.Pages))]);
        Assert.True(Holds(Text(file), drawing));
        Assert.Equal(4, Pictures.Decode(file).Page);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("<</Subtype /Link>>", false)]
    [InlineData("<</Subtype /Text /Contents (a note)>>", true)]
    [InlineData("<</Subtype /Widget /FT /Tx /V (filled in)>>", true)]
    public void APageWithANoteHasMoreThanItsPicture(string annotation, bool hasMore)
    {
        SourceDocument plain = Open(OnePage(Grey, page: $"/Annots [{annotation}]")).Origin.Document;
        Assert.Equal(
            (hasMore, false, true), (plain.HasMoreThanPicture(1), plain.HasText(1), Open(OfPages("p")).Origin.Document.HasText(1)));
    }
}
