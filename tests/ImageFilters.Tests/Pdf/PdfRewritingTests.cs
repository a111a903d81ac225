using System.Globalization;
using System.Text.RegularExpressions;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>A PDF written again around its pictures.</summary>
public partial class PdfRewritingTests
{
    private const string Grey8 = "/ColorSpace /DeviceGray /BitsPerComponent 8", Large = "/MediaBox [0 0 240 160]";

    private const string ArchivalXmp =
        "<?xpacket begin='' id='W5M0MpCehiHzreSzNTczkc9d'?><x:xmpmeta xmlns:x='adobe:ns:meta/'>"
        + "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description rdf:about='' "
        + "xmlns:pdfaid='http://www.aiim.org/pdfa/ns/id/' pdfaid:part='2' pdfaid:conformance='B'/>"
        + "</rdf:RDF></x:xmpmeta><?xpacket end='w'?>";

    [ToolTheory("qpdf", "pdftoppm")]
    [MemberData(nameof(PdfSeeds.Names), MemberType = typeof(PdfSeeds))]
    public void APageShowsThePictureThatItWasGiven(string name)
    {
        RasterImage page = Pictures.Decode(PdfSeeds.All[name]);
        RasterImage[] results =
            [page, Inverted(page), page.Turned(QuarterTurn.Left, null), page.Turned(QuarterTurn.Half, null).Crop(1, 2, 8, 8)];
        foreach (RasterImage result in results)
        {
            byte[] file = Write([result]);
            Checked(file);
            RasterImage again = Pictures.Decode(file);
            bool isJpeg = name.Contains("JPEG", StringComparison.Ordinal);
            Assert.InRange(Difference(result, again), 0, isJpeg && result.Coded is null ? 24 : 0);
            Assert.InRange(Difference(again, Shown(file)), 0, PdfSeeds.Tolerance(name));
        }
    }

    [ToolTheory("qpdf", "pdftotext")]
    [InlineData(0, 0, "")]
    [InlineData(90, 0, "")]
    [InlineData(180, 1, "Q Q ")]
    [InlineData(270, 3, "q q ")]
    public void TextAndLinksFollowATurnATiltAndACrop(int rotate, int quarters, string unbalanced)
    {
        // A black pixel lies beneath the word.
        byte[] dot = Pictures.Draw(240, 160, 1, (x, y, _) => Math.Abs(x - 70) < 2 && Math.Abs(y - 59) < 2 ? 0 : 250).Samples;
        string content = $"{unbalanced}q 240 0 0 160 0 0 cm /Im Do Q BT /F 4 Tf 3 Tr 66 100 Td (word) Tj ET";
        string link = "/Annots [<</Subtype /Link /Rect [68 98 73 103] /Dest [3 0 R /XYZ 70.5 100.5 null]>>]";
        RasterImage page = Pictures.Decode(OnePage(Image(Grey8, dot, 240, 160), content, $"{Large} /Rotate {rotate} {link}"));
        RasterImage turned = page.Turned(QuarterTurns.Clockwise(quarters), null);
        RasterImage result = new Rotation(4).Apply(turned, new Canvas(11, 23, turned.Width - 30, turned.Height - 40));
        (int y, int x) = Math.DivRem(Array.IndexOf(result.Samples, result.Samples.Min()), result.Width);

        byte[] file = Write([result]);
        double[] word = Numbers(WordBox().Match(Text(Tools.Run("pdftotext", ["-bbox", "-", "-"], file))));
        string objects = Checked(file);
        double[] rectangle = Numbers(Rectangle().Match(objects)), place = Numbers(Destination().Match(objects));
        Assert.InRange(double.Hypot((word[0] + word[2]) / 2 - x, (word[1] + word[3]) / 2 - y), 0, 3);
        Assert.InRange(double.Hypot((rectangle[0] + rectangle[2]) / 2 - x, result.Height - (rectangle[1] + rectangle[3]) / 2 - y), 0, 3);
        Assert.InRange(double.Hypot(place[0] - x, result.Height - place[1] - y), 0, 3);
    }

    [ToolFact("qpdf", "pdftoppm")]
    public void AStampTurnsWithItsPageAndTheMarginsStay()
    {
        string stamp = "/Annots [<</Subtype /Stamp /Rect [4 6 16 10] /AP <</N 6 0 R>>>>] /MediaBox [-2 -4 30 16]";
        byte[] source = OnePage(Grey, page: stamp, further: Form("1 0 0 rg 0 0 8 16 re f 0 0 1 rg 8 0 16 8 re f"));
        byte[] file = Write([Pictures.Decode(source).Turned(QuarterTurn.Right, null)]);
        Checked(file);
        Assert.Equal(0, Difference(Shown(source).Turned(QuarterTurn.Right, null), Shown(file)));
    }

    [ToolFact("qpdf")]
    public void AllElseStaysAndOldPicturesAreGone()
    {
        IReadOnlyList<RasterImage> pages = Pictures.Read(Document()).Pages;
        var request = new WriteRequest();
        byte[] file = Write([pages[2], Inverted(pages[0])], request);
        string objects = Checked(file);
        Assert.All(
            ["(Chapter)", "attached words", "(A title)", "(filled in)", "(plain text)", "/Nums [ 0 << /S /r >> 1 << /S /D >> ]"],
            kept => Assert.Contains(kept, objects, StringComparison.Ordinal));
        Assert.Equal([false, false, true, false], Enumerable.Range(1, 4).Select(seed => Holds(objects, Noise(Width * Height, seed))));
        Assert.Equal([(1, 3), (3, 3)], Pictures.Read(file).Pages.Select(page => (page.Page, page.PageCount)));
        Assert.DoesNotContain("null", objects, StringComparison.Ordinal);
        Assert.Empty(request.Dropped.Concat(request.LostContent).Concat(request.Warnings));
    }

    [ToolFact("qpdf")]
    public void APickedPageGoesIntoANewDocumentWithNothingOfTheOthers()
    {
        var request = new WriteRequest();
        byte[] file = Write(Pictures.Read(Document(), frame: 4).Pages, request);
        string objects = Checked(file);
        Assert.Equal([false, false, true, false], Enumerable.Range(1, 4).Select(seed => Holds(objects, Noise(Width * Height, seed))));
        Assert.Equal(1, Pictures.Decode(file).PageCount);
        Assert.Equal(["a source's bookmarks", "a source's attachments", "a source's form"], request.Dropped);
        Assert.Contains("the pages that are not scans", request.LostContent);
    }

    [ToolFact("qpdf")]
    public void APictureInAFormThatTwoPagesShareIsReplacedOnOneAlone()
    {
        string tree = "<</Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 24 16] /Resources <</XObject <</Im 5 0 R /Fm 6 0 R>>>>>>";
        const string Page = "<</Type /Page /Parent 2 0 R /Contents 7 0 R>>";
        IReadOnlyList<RasterImage> pages =
            Pictures.Read(Of(["<</Type /Catalog /Pages 2 0 R>>", tree, Page, Page, Grey, Form(Draw), Stream("", "/Fm Do")])).Pages;
        RasterImage[] given = [Inverted(pages[0]), pages[1]];
        Assert.Equal(given.Select(page => page.Samples), Pictures.Read(Write(given)).Pages.Select(page => page.Samples));
        Assert.False(Holds(Checked(Write(pages.Select(Inverted))), pages[0].Samples));
    }

    [Fact]
    public void StringsAndNamesKeepTheirBytes()
    {
        byte[] codes = [.. Enumerable.Range(0, 256).Select(code => (byte)code)];
        string Escaped(IEnumerable<byte> bytes) =>
            $"({string.Concat(bytes.Select(code => $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}"))})";
        const string Names = "/A#20b /Caf#C3#A9 /#82l#82r#83S /#CB#CE#CC#E5 /#E5#AE#8B";
        string catalog = $"/Own [{Escaped(codes)} {Names}] /Each [{string.Concat(codes.Select(code => Escaped([code, 0xE9])))}]";
        string file = Text(Write([Inverted(Pictures.Decode(OnePage(Grey, catalog: catalog)))]));
        Assert.Contains($"[<{Convert.ToHexString(codes)}> {Names}]", file, StringComparison.Ordinal);
        Assert.Contains($"[{string.Join(' ', codes.Select(code => $"<{code:X2}E9>"))}]", file, StringComparison.Ordinal);
    }

    [Fact]
    public void ASignatureIsKeptByTheSameBytesOrSaidToBeVoid()
    {
        byte[] signed =
            OnePage(Grey, catalog: "/AcroForm <</Fields [6 0 R]>>", further: ["<</FT /Sig /Kids [7 0 R]>>", "<</V <</Contents <00>>>>>"]);
        RasterImage page = Pictures.Decode(signed);
        WriteRequest same = new() { MarksResult = true }, changed = new();
        Assert.Equal(signed, Write([page], same));
        Assert.Empty(same.Warnings.Concat(same.LostContent));
        Write([Inverted(page)], changed);
        Assert.Contains("signature is void", Assert.Single(changed.Warnings), StringComparison.Ordinal);
        Assert.Single(changed.LostContent);
    }

    [Theory]
    [InlineData(3, false, true)]
    [InlineData(1, false, false)]
    [InlineData(3, true, false)]
    public void TheClaimToBePdfAStaysOnlyWhileItIsTrue(int intentComponents, bool strips, bool stays)
    {
        string catalog = "/Metadata 7 0 R /OutputIntents [<</S /GTS_PDFA1 /DestOutputProfile 6 0 R>>]";
        RasterImage page =
            Pictures.Decode(OnePage(Grey, catalog: catalog, further: [Stream($"/N {intentComponents}", ""), Stream("", ArchivalXmp)]));
        var request = new WriteRequest { StripMetadata = strips, MarksResult = true };
        byte[] file = Write([page.WithSamples(Photo.Layout, Photo.Samples)], request);
        Assert.Equal((stays, stays), (Holds(Text(file), Bytes("pdfaid:part")), request.Warnings.Count == 0));
        Assert.NotEqual(stays, Holds(Text(file), Bytes("imagefilters:WrittenInPlace")));
        Assert.True(Pictures.IsMarked(file));
        Assert.False(Pictures.IsMarked(Write([Pictures.Decode(file)])));

        byte[] beside = Write([Pictures.Decode(file)], new WriteRequest { Combines = true, MarksResult = true, IsBesideSource = true });
        Assert.Equal(
            (false, true), (ImageReader.IsMarkedBeside(new MemoryStream(file)), ImageReader.IsMarkedBeside(new MemoryStream(beside))));
        Assert.DoesNotContain("WrittenInPlace", Text(beside), StringComparison.Ordinal);
    }

    /// <summary>
    /// Pages 1, 2 and 4 are pictures, and all share their resources. The first has a thumbnail, and a bookmark leads to the second.
    /// </summary>
    private static byte[] Document() => Of(
        [
            "<</Type /Catalog /Pages 2 0 R /Outlines 15 0 R "
                + "/Names <</EmbeddedFiles <</Names [(a) <</Type /Filespec /F (a) /EF <</F 17 0 R>>>>]>>>> "
                + "/AcroForm <</Fields [18 0 R]>> /PageLabels <</Nums [0 <</S /r>> 2 <</S /D>>]>>>>",
            "<</Type /Pages /Kids [3 0 R 4 0 R 5 0 R 6 0 R] /Count 4 /MediaBox [0 0 24 16] "
                + $"/Resources <<{Helvetica} /XObject <</A 11 0 R /B 12 0 R /C 13 0 R>>>>>>",
            "<</Type /Page /Parent 2 0 R /Contents 7 0 R /Thumb 14 0 R /Annots [18 0 R]>>",
            .. Enumerable.Range(8, 3).Select(content => $"<</Type /Page /Parent 2 0 R /Contents {content} 0 R>>"),
            Stream("", "24 0 0 16 0 0 cm /A Do"),
            Stream("", "24 0 0 16 0 0 cm /B Do"),
            Stream("", "BT /F 3 Tf (plain text) Tj ET"),
            Stream("", "24 0 0 16 0 0 cm /C Do"),
            .. Enumerable.Range(1, 4).Select(seed => Image(Grey8, Noise(Width * Height, seed))),
            "<</Type /Outlines /First 16 0 R /Last 16 0 R /Count 1>>",
            "<</Title (Chapter) /Parent 15 0 R /Dest [4 0 R /Fit]>>",
            Stream("/Type /EmbeddedFile", "attached words"),
            "<</Subtype /Widget /FT /Tx /T (name) /V (filled in) /Rect [1 1 9 4] /P 3 0 R>>",
            "<</Title (A title)>>",
        ],
        "/Info 19 0 R");

    private static double[] Numbers(Match match)
    {
        Assert.True(match.Success);
        return [.. match.Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))];
    }

    [GeneratedRegex("""xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">word<""")]
    private static partial Regex WordBox();

    [GeneratedRegex(@"/Rect \[ (\S+) (\S+) (\S+) (\S+)")]
    private static partial Regex Rectangle();

    [GeneratedRegex(@"/XYZ (\S+) (\S+)")]
    private static partial Regex Destination();
}
