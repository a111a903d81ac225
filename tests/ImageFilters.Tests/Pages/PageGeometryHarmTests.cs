using System.Drawing;
using System.Text;

namespace ImageFilters.Tests.Pages;

/// <summary>
/// Pages that must not be turned, tilted, spoilt by straightening or dropped, and their counterparts that must be mended.
/// </summary>
public class PageGeometryHarmTests
{
    [Theory]
    [InlineData("music-straight.jpg", 0)]
    [InlineData("score-6.jpg", 2)]
    [InlineData("straight-page-with-rising-lines.png", 0)]
    [InlineData("words-under-rules.jpg", 0)]
    [InlineData("barcodes-in-a-column.jpg", 0)]
    [InlineData("armenian-bold.jpg", 0)]
    [InlineData("chords.jpg", 0)]
    public void MusicAndChartsStayUprightAndOnlyACrookedPageIsStraightened(string name, double degrees)
    {
        var analysis = new PageAnalysis(Reported(name), null);
        Assert.True(analysis.IsPage);
        Assert.Equal(0, analysis.QuarterTurns);
        Assert.Equal(degrees, analysis.StraighteningAngle, 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    public void TheWordsAndNotAChartsLinesSayHowCrookedAPageIs(double degrees)
    {
        RasterImage chart = Reported("straight-page-with-rising-lines.png");
        var rotation = new Rotation(degrees);
        Assert.Equal(-degrees, new PageAnalysis(rotation.Apply(chart, rotation.Around(chart)), null).StraighteningAngle, 0.1);
    }

    [Fact]
    public void ALevelHeaderLineDoesNotKeepAFaxCrooked()
    {
        RasterImage header = new DrawnPage().Print(120, 20, height: 35).Scan(), body = DrawnPage.Printed().Scan();
        RasterImage crooked = new Rotation(3).Apply(body, new Canvas(0, -60, body.Width, body.Height));
        RasterImage fax = RasterImage.FromSamples(body.Width, body.Height, 1, [.. header.Samples.Zip(crooked.Samples, Math.Min)]);
        Assert.InRange(new PageAnalysis(fax, null).StraighteningAngle, -4, -2);
    }

    [ToolFact("zbarimg")]
    public void StraighteningLosesNoBarcode()
    {
        RasterImage result = new ScanOptimizer().Apply(Reported("qr-codes-one-bit.tif"));
        string codes = Tools.InFolder(folder =>
        {
            File.WriteAllBytes(Path.Combine(folder, "page.png"), Pictures.Encode(result, ".png"));
            return Encoding.ASCII.GetString(Tools.Run("zbarimg", ["--quiet", Path.Combine(folder, "page.png")]));
        });
        Assert.True(result.Geometry.IsTilted && result.IsBlackAndWhite());
        Assert.Equal(6, codes.Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct().Count());
    }

    [Theory]
    [InlineData("crooked-one-bit-palette.pdf")]
    [InlineData("crooked-one-bit-stencil.pdf")]
    public void OneBitStaysOneBit(string name)
    {
        RasterImage result = new ScanOptimizer().Apply(Reported(name));
        Assert.True(result.Geometry.IsTilted && result.IsBlackAndWhite());
        Assert.InRange(Pictures.Encode(result, ".pdf").Length, 1, Pictures.Bytes($"reported-pages/{name}").Length * 4 / 3);
    }

    [Theory]
    [InlineData("grey-frame-14-pixels.jpg", 14)]
    [InlineData("grey-frame-30-pixels.jpg", 30)]
    public void AGreyFrameIsCropped(string name, int frame)
    {
        RasterImage given = Reported(name), result = new ScanOptimizer { Steps = ScanSteps.Crop }.Apply(given);
        Assert.InRange(given.Width - result.Width, 2 * frame, 4 * frame);
        Assert.InRange(given.Height - result.Height, 2 * frame, 4 * frame);
        Assert.InRange(DrawnPage.Levels(result, new Rectangle(0, 0, frame, result.Height)).Min(), 235, 255);
    }

    [Theory]
    [InlineData("blank-blue-sheet.jpg")]
    [InlineData("blank-yellow-sheet.jpg")]
    public void AColouredSeparatorSheetIsBlankAndOtherwiseKeepsItsColour(string name)
    {
        Assert.Null(new ScanOptimizer { RemoveBlank = true }.Apply(Reported(name)));
        Assert.False(new ScanOptimizer { Color = ScanColor.Auto }.Apply(Reported(name)).Changed);
    }

    [Fact]
    public void AColouredSheetWithASignatureAndAClearSkyAreKept()
    {
        var whole = new Rectangle(0, 0, DrawnPage.Width, DrawnPage.Height);
        DrawnPage signed = new DrawnPage().Box(whole, 0.6, 0.8, 1).Scribble(500, 900, 0.5);
        DrawnPage sky = new DrawnPage().Shade(whole, (_, y, colour) => 1 - (2 - colour) * (0.25 - 0.06 * y / DrawnPage.Height));
        Assert.All([signed, sky], page => Assert.NotNull(new ScanOptimizer { RemoveBlank = true }.Apply(page.Scan(240, 2, 3))));
    }

    [Fact]
    public void AHeaderLineAtTheVeryTopKeepsAPageAndAnEdgesShadowDoesNot()
    {
        // Letters of 1.5 mm, which end 3 mm from the top.
        var strip = new Rectangle(100, 6, 400, 6);
        DrawnPage fax = new DrawnPage().Shade(strip, (x, y, _) => x % 8 < 5 && (x % 8 % 4 == 0 || y == 8) ? 0 : 1);
        DrawnPage shadow = new DrawnPage().Shade(strip, (x, y, _) => x % 50 < 30 && y == 8 ? 0.2 : 1);
        Assert.NotNull(new ScanOptimizer { RemoveBlank = true }.Apply(fax.Scan()));
        Assert.Null(new ScanOptimizer { RemoveBlank = true }.Apply(shadow.Scan()));
    }

    [Fact]
    public void TheMasksShowThePrintWhereItIs()
    {
        RasterImage page = new DrawnPage().Print(120, 90).Scan();
        RasterImage print = ScanMasks.Of(page).Single(mask => mask.Name == "print").Picture;
        Assert.InRange(DrawnPage.Mean(print, new Rectangle(0, 0, print.Width, print.Height / 3)), 20, 200);
        Assert.Equal(0, DrawnPage.Mean(print, new Rectangle(0, print.Height / 2, print.Width, print.Height / 2)));
    }

    private static RasterImage Reported(string name) => Pictures.Load($"reported-pages/{name}");
}
