using System.Drawing;
using ImageFilters.Fitting;
using ImageFilters.Tests.Pages;

namespace ImageFilters.Tests.Sheets;

/// <summary>Sheets on a bed whose edges are faint, ragged or easily taken for something else.</summary>
public class BedEdgeTests
{
    private static readonly RasterImage Coffee = Pictures.Load("samples/coffee.png"), Cat = Pictures.Load("samples/chelsea.png");

    /// <summary>A white, a grey and a black bed.</summary>
    [Theory]
    [InlineData(9)]
    [InlineData(10)]
    [InlineData(11)]
    public void ARaggedBlackRimStaysOnItsSheet(int seed)
    {
        RasterImage slip = DrawnPage.Printed()
            .Shade(new Rectangle(0, 0, DrawnPage.Width, 30), (x, y, _) => y < (x % 280 < 90 ? 0 : 18) ? 0 : 1).Scan(channels: 3);
        AssertIsSplit(BedScenes.Scan([slip, Cat, Coffee], seed, height: 1400));
    }

    [Fact]
    public void ANightSkyOnABlackBedStays()
    {
        var cat = Grid.Of(Cat);
        RasterImage bed = Pictures.Draw(840, 1188, 3, (x, y, colour) => (x, y) switch
        {
            ( >= 100 and < 500, >= 100 and < 130) => 16.5,
            ( >= 100 and < 500, >= 130 and < 400) => 40 + 0.8 * cat[x - 100, y - 130, colour],
            ( >= 300 and < 700, >= 700 and < 980) => 40 + 0.8 * cat[x - 300, y - 700, colour],
            _ => 20.5,
        });
        Assert.InRange(ScanSplitter.Split(bed)[0].Height, 298, 302);
    }

    /// <summary>Turned alike within two degrees, and the slip's paper as white as the lid.</summary>
    [Fact]
    public void ASlipAndAPrintThatLieNearlyParallelAreNoPage()
    {
        DrawnPage slip = DrawnPage.Printed().Shade(
            new Rectangle(0, 0, DrawnPage.Width, DrawnPage.Height), (x, y, _) => x is < 6 or >= 834 || y is < 6 or >= 1182 ? 0.1 : 1);
        AssertIsSplit(BedScenes.Scan([Coffee, slip.Scan(channels: 3)], 45, height: 1400));
    }

    [Fact]
    public void APrintIsNotCutAtABrightHorizon()
    {
        var coffee = Grid.Of(Coffee);
        RasterImage landscape = Pictures.Draw(600, 600, 3, (x, y, colour) =>
            y > 285 - (x % 300 < 75 ? 45 : 0) && y < 300 ? 215 : 0.5 * coffee[x % Coffee.Width, y % Coffee.Height, colour]);
        AssertIsSplit(BedScenes.Scan([landscape, Cat, Coffee], 3, height: 1400));
    }

    [Fact]
    public void ARowOfPrintsMayPartAnUnevenLid()
    {
        var cat = Grid.Of(Cat);
        RasterImage bed = Pictures.Draw(840, 1188, 3, (x, y, colour) => (x, y) switch
        {
            ( < 416, >= 400 and < 700) => 0.7 * cat[x, y - 400, colour],
            ( >= 422, >= 460 and < 760) => 0.7 * cat[x - 422, y - 460, colour],
            _ => 250 - y / 60.0,
        });
        Assert.Equal([300.0, 300], ScanSplitter.Split(bed).Select(part => 10 * Math.Round(part.Height / 10.0)));
    }

    private static void AssertIsSplit(Scene scene)
    {
        IReadOnlyList<RasterImage> parts = ScanSplitter.Split(scene.Picture);
        Assert.Equal(scene.Corners.Length, parts.Count);
        Assert.All(parts.Zip(scene.Corners), pair => Assert.InRange(Scene.EdgeError(pair.First, pair.Second), 0, 0.01));
    }
}
