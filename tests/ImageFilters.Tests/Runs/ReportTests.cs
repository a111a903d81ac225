using ImageFilters.Cmdlets;

namespace ImageFilters.Tests.Runs;

public class ReportTests
{
    [Fact]
    public void DrawsTheShapeOfAnUndoneBlurAndListsItsPictureFirst()
    {
        var original = RasterImage.FromSamples(8, 8, 1, new byte[64]);
        var blur = new UndoneBlur(new BlurKernel(3, [0, 0, 0.2f, 0, 0.8f, 0, 0, 0, 0]), IsShake: true);
        var deblurring = new ImageStep("Repair-Image", new("deblurred", $"Deblurred it.")) { UndoneBlur = blur };
        ReportRow deblurred = RowOf(Filled(1).After(deblurring));
        ReportRow whitened = RowOf(Filled(255).After(new ImageStep("Optimize-Scan", new("whitened", $"Whitened it."))));

        BlurView shape = Assert.IsType<BlurView>(deblurred.View?.Blur);
        RasterImage drawn = Pictures.Decode(Convert.FromBase64String(shape.Picture.Split(',')[1]));
        Assert.Equal([0, 0, 128, 0, 255, 0, 0, 0, 0], drawn.GetSamples());
        Assert.Equal((3, true), (shape.Side, shape.IsShake));
        Assert.Null(whitened.View?.Blur);
        Assert.True(deblurred.Rank.CompareTo(whitened.Rank) < 0);
        GC.KeepAlive(original);

        RasterImage Filled(byte level) => original.WithSamples(original.Layout, [.. Enumerable.Repeat(level, 64)]);

        static ReportRow RowOf(RasterImage image) => ReportEntry.Of(image, isBlank: false, new ParallelOptions()).Row;
    }

    [Fact]
    public void ShowsOnNeitherSideWhatABoxOnAPdfPageHides()
    {
        const string Box = "/Annots [<</Subtype /Square /Rect [0 0 24 16] /IC [0] /BS <</W 0>>>>]";
        RasterImage page = Pictures.Decode(PdfFiles.OnePage(PdfFiles.Grey, page: Box));
        RasterImage result = PdfFiles.Inverted(page).After(new ImageStep("Edit-Image", new("inverted", $"Inverted it.")));
        PictureLayers layers = Assert.IsType<PictureLayers>(ReportEntry.Of(result, isBlank: false, new ParallelOptions()).Layers);

        Assert.Contains(page.GetSamples(), sample => sample > 100);
        Assert.Equal([false, true], layers.Full.Select(layer => layer.IsBefore));
        Assert.All(
            [layers.Thumbnail, .. layers.Reduced, .. layers.Full],
            layer => Assert.Equal(0, Pictures.Decode(layer.Preview.Bytes).GetSamples().Max()));
    }

    [Fact]
    public void APageWhoseCoverCannotBeDrawnKeepsItsRowAndIsNotShown()
    {
        const string Stamp = "/Annots [<</Subtype /Stamp /Rect [0 0 24 16] /AP <</N 6 0 R>>>>]";
        RasterImage page = Pictures.Decode(PdfFiles.OnePage(PdfFiles.Grey, page: Stamp, further: PdfFiles.Form("0 0 m 24 0 l 12 16 l f")));
        var entry = ReportEntry.Of(page, isBlank: false, new ParallelOptions());
        Assert.Null(entry.Layers);
        Assert.StartsWith("The report cannot show it.", entry.Row.Notes[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void AShortlistAdmitsAllThatWillFitAndFewOthers()
    {
        const int Pictures = 2000, Fitting = 10;
        int[] risks = [.. Enumerable.Range(1, Pictures)];
        new Random(1).Shuffle(risks);
        var list = new Shortlist(bytes: 100 * Fitting);
        List<int> admitted = [];
        foreach (int risk in risks)
        {
            var row = new ReportRow("a.png", RowKind.Changed, "cleaned") { Risk = risk };
            if (list.Admits(row))
            {
                list.Add(row, cost: 100);
                admitted.Add(risk);
            }
        }

        Assert.Equal(Enumerable.Range(Pictures - Fitting + 1, Fitting), admitted.Order().TakeLast(Fitting));
        Assert.InRange(admitted.Count, Fitting, Pictures / 20);
    }
}
