using System.Globalization;
using System.Text.RegularExpressions;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>What is cut off, covered or stripped does not come back.</summary>
public class PdfLeakTests
{
    private const string Rgb = "/ColorSpace /DeviceRGB /BitsPerComponent 8";

    /// <summary>A photograph with a location, a thumbnail and a copyright.</summary>
    private static readonly Lazy<byte[]> Located = new(() => Tools.Tagged(
        Pictures.Encode(Photo, ".jpg"),
        ["-GPSLatitude=48.5", "-XMP:GPSLongitude=9.25", "-Copyright=Ann", $"-ThumbnailImage<={Pictures.PathOf("everyday/grey.jpg")}"]));

    [ToolTheory("qpdf", "pdftotext")]
    [InlineData("1 9 Td (kept) Tj 0 -7 Td (secret) Tj", false)]
    [InlineData("7 TL 1 16 Td (kept) ' 0 0 (secret) \"", true)]
    [InlineData("1 9 Td (kept          secret) Tj", true)]
    [InlineData("110 Tz 1 9 Td [(kept) -2300 (secret)] TJ", false)]
    [InlineData("1 2 Td /Span <</ActualText (secret)>> BDC (secret) Tj EMC 0 7 Td (kept) Tj", false)]
    public void TextGoesWithItsPixels(string text, bool isInForm)
    {
        string layer = $"BT /F 3 Tf 3 Tr {text} ET";
        byte[] source = OnePage(Grey, Draw + (isInForm ? "/Fm Do" : layer), further: isInForm ? Form(layer) : "null");
        Assert.Contains("secret", Words(source), StringComparison.Ordinal);
        byte[] file = Write([Pictures.Decode(source).Crop(0, 0, 14, 8)]);
        Assert.Equal("kept", Words(file));
        Assert.DoesNotMatch("secr|cret", Checked(file));
    }

    [ToolFact("qpdf", "pdftotext")]
    public void EachWordFollowsAPerspective()
    {
        const string Content =
            "q 240 0 0 160 0 0 cm /Im Do Q BT /F 6 Tf 3 Tr 20 130 Td [(aa) -25000 (bb)] TJ 0 -100 Td [(cc) -25000 (dd)] TJ ET";
        byte[] source =
            OnePage(Image("/ColorSpace /DeviceGray /BitsPerComponent 8", Noise(240 * 160), 240, 160), Content, "/MediaBox [0 0 240 160]");
        RasterImage page = Pictures.Decode(source);
        ImageGeometry warp = page.Geometry.Then(new Homography(new Affine(1.2, 0.1, 0, 0, 1.3, 0), 0, 0.002, 1), 240, 160);
        RasterImage warped = new RasterImage(page.Layout, page.Samples, page.Metadata) { Geometry = warp }.WithOrigin(page.Origin);
        byte[] file = Write([warped.WithFacts(warped.Facts.Filtered())]);
        Checked(file);
        (Dictionary<string, (double X, double Y)> before, Dictionary<string, (double X, double Y)> after) =
            (Middles(source), Middles(file));
        double scale = Pictures.Decode(file).Info.Dpi.Value / 72;
        Assert.Equal(4, before.Count);
        foreach ((string word, (double x, double y)) in before)
        {
            Assert.InRange(double.Hypot(warp.Locate(x, y).X - scale * after[word].X, warp.Locate(x, y).Y - scale * after[word].Y), 0, 1);
        }
    }

    [ToolTheory("pdftoppm")]
    [InlineData("/AP <</N 6 0 R>>", "0.2 g 0 0 24 16 re f")]
    [InlineData("/AP <</N <</On 6 0 R>>>> /AS /On", "1 g 0 0 m 12 0 l 12 16 l 0 16 l f")]
    [InlineData("/AP <</N 6 0 R>> /F 2", "0 0 24 16 re f")]
    [InlineData("/IC [0] /BS <</W 0>>", "")]
    public void WhatABoxCoversIsCoveredInAnotherFormatButNotErasedInAPdf(string entries, string appearance)
    {
        byte[] source = OnePage(Grey, page: $"/Annots [<</Subtype /Square /Rect [4 2 16 10] {entries}>>]", further: Form(appearance));
        RasterImage page = Pictures.Decode(source), turned = page.Turned(QuarterTurn.Right, null);
        Assert.InRange(Difference(Shown(source).Turned(QuarterTurn.Right, null), Pictures.Decode(Pictures.Encode(turned, ".png"))), 0, 1);
        Assert.Equal(Inverted(page).Samples, Pictures.Decode(Write([Inverted(page)])).Samples);
    }

    [Theory]
    [InlineData("0 0 m 24 0 l 12 16 l f", true)]
    [InlineData("9 w 0 8 m 24 8 l S", true)]
    [InlineData("24 0 0 16 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI", true)]
    [InlineData("1 w 0 8 m 24 8 l S", false)]
    [InlineData("/Marker gs 1 1 0 rg 0 0 m 24 0 l 12 16 l f", false)]
    public void ACoverThatCannotBeDrawnRefusesThePage(string appearance, bool isCover)
    {
        string form = Form(appearance, "/Resources <</ExtGState <</Marker <</BM /Multiply>>>>>>");
        RasterImage page =
            Pictures.Decode(OnePage(Grey, page: "/Annots [<</Subtype /Stamp /Rect [0 0 24 16] /AP <</N 6 0 R>>>>]", further: form));
        Exception error = Record.Exception(() => Assert.Equal(page.Samples, Pictures.Decode(Pictures.Encode(page, ".tif")).Samples));
        Assert.Equal(isCover ? ImageFault.UnsupportedFeature : null, (error is null ? null : Assert.IsType<ImageException>(error))?.Fault);
    }

    [ToolTheory("qpdf", "exiftool")]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void TheLocationLeavesAPageThatIsPassedOn(bool stripsAll, bool isInline)
    {
        byte[] jpeg = Located.Value;
        string drawing = isInline ? $"24 0 0 16 0 0 cm BI /W 24 /H 16 /BPC 8 /CS /RGB /F /DCT ID {Text(jpeg)} EI " : Draw;
        byte[] source = OnePage(Image($"{Rgb} /Filter [/Fl /DCT]", Zlib.Compress(jpeg)), $"q {drawing} Q 0 0 2 2 re f");
        var request = new WriteRequest { StripMetadata = stripsAll, RemoveLocation = !stripsAll };
        byte[] file = Written(request, writer => writer.AddWithoutPictures(Open(source).Origin.Document));
        AssertNoLocation(file, stripsAll ? null : "Ann");
        Assert.Equal(0, Difference(Shown(source), Shown(file)));
    }

    [ToolTheory("qpdf", "exiftool")]
    [InlineData(false)]
    [InlineData(true)]
    public void APhotographsLocationAndThumbnailStayOutOfANewPdf(bool isChanged)
    {
        RasterImage photo = Pictures.Decode(Located.Value);
        AssertNoLocation(Write([isChanged ? Inverted(photo) : photo]), "Ann");
    }

    private static void AssertNoLocation(byte[] file, string copyright)
    {
        string objects = Checked(file);
        int[] starts = [.. Regex.Matches(objects, "\u00FF\u00D8\u00FF").Select(match => match.Index)];
        Assert.NotEmpty(starts);
        Assert.All(Tools.ExifTool([.. starts.Select(start => Bytes(objects[start..]))]), tags =>
        {
            Assert.DoesNotContain(tags.AsObject(), tag => Regex.IsMatch(tag.Key, "^(GPS|Thumbnail)"));
            Assert.Equal(copyright, (string)tags["Copyright"]);
        });
    }

    private static Dictionary<string, (double X, double Y)> Middles(byte[] file) =>
        Regex.Matches(
            Text(Run("pdftotext", "-bbox FILE -", file)), """xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(\w+)<""").ToDictionary(
            word => word.Groups[5].Value, word => ((Number(word, 1) + Number(word, 3)) / 2, (Number(word, 2) + Number(word, 4)) / 2));

    private static double Number(Match match, int group) => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
}
