using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>Pages of several sources in one PDF, and one page as several.</summary>
public class PdfCombiningTests
{
    /// <summary>The second page has a link by name to the third, and a field. A bookmark with a child leads to the fourth.</summary>
    private static byte[] Document(string title) => OfPages(
        "tptp",
        "/Outlines 7 0 R /Names <</Dests <</Names [(terms) [5 0 R /Fit]]>>>> /AcroForm <</Fields [10 0 R] /DA (/F 3 Tf)>> "
            + $"/PageLabels <</Nums [0 <</S /D /P ({title})>>]>>",
        page => page == 2 ? "/Annots [<</Subtype /Link /Rect [0 0 5 5] /Dest (terms)>> 10 0 R]" : "",
        "<</Type /Outlines /First 8 0 R /Last 8 0 R /Count 2>>",
        $"<</Title ({title}) /Parent 7 0 R /Dest [6 0 R /Fit] /First 9 0 R /Last 9 0 R /Count 1>>",
        "<</Title (Terms) /Parent 8 0 R /A <</S /GoTo /D (terms)>>>>",
        $"<</Subtype /Widget /FT /Tx /T (name) /V ({title}) /Rect [1 1 9 4]>>");

    [ToolFact("qpdf", "pdftotext", "pdfinfo")]
    public void TypedPagesBookmarksNamesLabelsAndFieldsComeAlong()
    {
        (IReadOnlyList<RasterImage> a, IReadOnlyList<RasterImage> b) =
            (Pictures.Read(Document("A")).Pages, Pictures.Read(Document("B")).Pages);
        var request = new WriteRequest { Combines = true };
        byte[] file = Written(request, writer =>
        {
            Array.ForEach([a[0], Inverted(b[0]), a[1], b[1]], writer.Add);
            writer.AddWithoutPictures(Open(OfPages("pt")).Origin.Document);
        });
        Checked(file);
        Assert.Equal(
            ["typed1", "scan2", "typed3", "typed1", "scan2", "typed3", "scan4", "scan4", "typed2"],
            Enumerable.Range(1, 9).Select(page => Words(file, page).Split(' ')[0]));
        Assert.Equal(
            ["u:A1", "u:A2", "u:A3", "u:B1", "u:B2", "u:B3", "u:A4", "u:B4", "9"],
            Json(file, "pages").AsArray().Select(page => $"{page["label"]["/P"]}{page["label"]["/St"]}"));
        Assert.Equal(["A 7 3", "B 8 6"], Json(file, "outlines").AsArray().Select(
            item => $"{item["title"]} {PageOf(item)} {PageOf(item["kids"][0])}"));
        Assert.Equal(["name u:A", "name_2 u:B"], Json(file, "acroform")["fields"].AsArray().Select(
            field => $"{field["fullname"]} {field["value"]}"));
        Assert.Matches("3 .*\"terms\"\\s+6 .*\"terms_2\"", Text(Run("pdfinfo", "-dests FILE", file)));
        Assert.Empty(request.Dropped.Concat(request.LostContent));

        static JsonNode PageOf(JsonNode bookmark) => bookmark["destpageposfrom1"];
    }

    [ToolTheory("pdftoppm")]
    [InlineData("/OFF [6 0 R]")]
    [InlineData("/BaseState /OFF")]
    public void AHiddenLayerStaysHidden(string setting)
    {
        string catalog = $"/OCProperties <</OCGs [6 0 R] /D <<{setting}>>>>";
        const string Layer = "<</Type /OCG /Name (Draft)>>";
        byte[] note = OnePage(Grey, Draw, "/Annots [<</Subtype /Square /Rect [2 2 20 12] /IC [0] /OC 6 0 R>>]", catalog, Layer);
        byte[] scan =
            OnePage(Image("/ColorSpace /DeviceGray /BitsPerComponent 8 /OC 6 0 R", Noise(Width * Height)), Draw, "", catalog, Layer);
        Assert.NotNull(Open(scan).NoPicture);
        byte[] file = Written(new WriteRequest { Combines = true }, writer =>
        {
            writer.Add(Pictures.Decode(note));
            writer.AddWithoutPictures(Open(scan).Origin.Document);
        });
        Assert.Equal((0, 0), (Difference(Shown(note), Shown(file)), Difference(Shown(scan), Shown(file, 2))));
        Assert.Equal(Noise(Width * Height), Pictures.Decode(Pictures.Encode(Pictures.Decode(note), ".png")).Samples);
    }

    [ToolTheory("qpdf", "pdftotext")]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePartsOfAPageTakeItsPlaceWithTheirOwnText(bool combines)
    {
        string content = Draw + "BT /F 3 Tf 3 Tr 1 5 Td [(left) -3000 (right)] TJ ET";
        byte[] source = OfPages("tpt", "", page => page == 2 ? "/Contents 6 0 R" : "", Stream("", content.Replace("/Im", "/Im2")));
        RasterImage page = Pictures.Decode(source);
        RasterImage[] parts = [Part(1), Part(2)];
        byte[] file = Write(combines ? parts : parts.Reverse(), new WriteRequest { Combines = combines });
        Assert.Equal(["typed1", "left", "right", "typed3"], Enumerable.Range(1, 4).Select(number => Words(file, number)));
        Assert.Single(Regex.Matches(Checked(file), "right"));
        Assert.Equal(parts.Select(part => part.Samples), Pictures.Read(file).Pages.Select(read => read.Samples));

        RasterImage Part(int number) => page.Crop(12 * number - 12, 0, 12, Height).AsPart(number, 2);
    }

    [ToolTheory("pdfinfo", "pdftoppm")]
    [InlineData(24, 12, "60 x 40")]
    [InlineData(8, 16, "40 x 60")]
    public void ANewPageIsFittedOnTheMiddleOfItsPaper(int width, int height, string size)
    {
        byte[] file = Write([Pictures.Draw(width, height, 1, (_, _, _) => 9)], new WriteRequest { PageSize = (40, 60) });
        Assert.Matches($"Page size: +{size} pts", Text(Run("pdfinfo", "FILE", file)));
        RasterImage shown = Shown(file);
        Assert.Equal(0, Difference(shown, shown.Turned(QuarterTurn.Half, null)));
        Assert.Equal(60 * 30 * 3, shown.Samples.Count(level => level == 9));
    }

    [ToolTheory("pdfinfo")]
    [InlineData(1, "18 x 12")]
    [InlineData(65535, "18 x 12")]
    [InlineData(144, "12 x 8")]
    public void AnAbsurdResolutionCountsAsNone(double dpi, string size) => Assert.Matches(
        $"Page size: +{size} pts", Text(Run("pdfinfo", "FILE", Write([Photo.WithMetadata(Photo.Metadata with { Dpi = (dpi, dpi) })]))));

    [Fact]
    public void NoMorePagesAreWrittenThanAreRead()
    {
        string kids = string.Concat(Enumerable.Repeat("3 0 R ", PixelLimit.MaxPages - 1));
        SourceDocument typed =
            Open(Of(["<</Type /Catalog /Pages 2 0 R>>", $"<</Type /Pages /Kids [{kids}]>>", "<</Type /Page>>"])).Origin.Document;
        Assert.Equal(PixelLimit.MaxPages, Pictures.Decode(With(pictures: 1)).Page);
        Assert.Contains("too many pages", Assert.Throws<ImageException>(() => With(pictures: 2)).Message, StringComparison.Ordinal);

        byte[] With(int pictures) => Written(new WriteRequest { Combines = true }, writer =>
        {
            writer.AddWithoutPictures(typed);
            Enumerable.Repeat(Photo, pictures).ToList().ForEach(writer.Add);
        });
    }
}
