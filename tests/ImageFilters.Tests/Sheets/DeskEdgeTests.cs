using System.Drawing;
using ImageFilters.Fitting;
using ImageFilters.Tests.Pages;

namespace ImageFilters.Tests.Sheets;

/// <summary>Photographed sheets whose clearest outline is not their own, and things that only look like sheets.</summary>
public class DeskEdgeTests
{
    private static readonly ScanOptimizer Perspective = new() { Steps = ScanSteps.Perspective };

    private static readonly Grid Words = Grid.Of(new DrawnPage().Print(0, 0).Scan());

    [CorpusFact]
    public void ABlackWedgeAtTheEdgeBelongsToTheSheet() => AssertIsFound("receipts/163.jpg", seed: 1068);

    /// <summary>One stripe of the cloth is in line with the page's side, and another makes a longer outline with it.</summary>
    [CorpusFact]
    public void ASheetEndsWhereItsSidesDo() => AssertIsFound("books/brothers.150.jpg", seed: 33);

    [CorpusFact]
    public void ADenselyPrintedDarkPageIsFound() => AssertIsFound("books/1555.003.jpg", seed: 31);

    /// <summary>The page's curved edge hardly shows on the marble, and the tops of its heading's letters are in line.</summary>
    [CorpusFact]
    public void ASideDoesNotGrazeAHeading()
    {
        RasterImage result = Perspective.Apply(Pictures.Decode(File.ReadAllBytes(Path.Combine(Pictures.Corpus, "pages/phone/23.jpg"))));
        Assert.True(result.Geometry.IsTilted);
        Assert.InRange(result.Lineage.Geometry.Locate(300, 283).Y, 3, 30); // The top of the last letter of its first word.
    }

    /// <summary>Nothing shows of the band but its one word, on one line or two.</summary>
    [Theory]
    [InlineData(24)]
    [InlineData(60)]
    public void AShortHeadingStaysOnABandOfTheDesksColour(int height)
    {
        RasterImage page = new DrawnPage().Print(120, 100).Print(120, 400).Print(120, 700)
            .Shade(new Rectangle(0, 1070, DrawnPage.Width, 118), (x, y, _) =>
                x is > 100 and < 170 && y - 1100 is >= 0 and var row && row < height ? 1.2 - Words[x, row] / 255 : 0.2).Scan();
        RasterImage result = Perspective.Apply(OnDarkDesk(Grid.Of(page)));
        Assert.True(result.Geometry.IsTilted);
        Assert.InRange(result.Lineage.Geometry.LocateStored(0, result.Height).Y, 130 + 0.75 * (1100 + height), 1150);
    }

    /// <summary>The clearest line is where the shade ends, and that runs through the first letters.</summary>
    [CorpusFact]
    public void LettersOnAMarginThatCurlsIntoTheShadeAreKept()
    {
        RasterImage receipt = Pictures.Decode(File.ReadAllBytes(Path.Combine(Pictures.Corpus, "pages/receipts/083.jpg")));
        Scene scene = DeskScenes.Photograph(receipt, 5048, []);
        Assert.InRange(Scene.CornerError(Perspective.Apply(Pictures.AsJpeg(scene.Picture, 90)), scene.Corners[0]), 0, 12);
    }

    [Fact]
    public void APlaqueIsCutOutOnlyByForce()
    {
        RasterImage plaque = Pictures.Draw(900, 640, 3, (x, y, colour) =>
            (0.6 - 0.2 * colour) * (x is < 60 or >= 840 || y is < 60 or >= 580 ? 255 : Words[(x - 60) * 2 / 5, (y - 60) * 2 / 5]));
        RasterImage photograph = DeskScenes.Photograph(plaque, 11, [], 1200).Picture;
        Assert.Same(photograph.Samples, Perspective.Apply(photograph).Samples);
        Assert.True((Perspective with { Force = true }).Apply(photograph).Geometry.IsTilted);
    }

    private static void AssertIsFound(string page, int seed)
    {
        Scene scene = DeskScenes.Photograph(Pictures.Decode(File.ReadAllBytes(Path.Combine(Pictures.Corpus, "pages", page))), seed, []);
        Assert.InRange(Scene.CornerError(Perspective.Apply(Pictures.AsJpeg(scene.Picture, 90)), scene.Corners[0]), 0, 10);
    }

    /// <summary>A drawn page at three quarters of its size, from row 130 to row 1021, which narrows towards its top.</summary>
    private static RasterImage OnDarkDesk(Grid page) => Pictures.Draw(900, 1200, 1, (x, y, _) =>
    {
        (double across, double down) = (420 + (x - 450) / (0.7 + y / 12000.0), (y - 130) / 0.75);
        return across is >= 0 and < DrawnPage.Width && down is >= 0 and < DrawnPage.Height ? page[(int)across, (int)down] : 51;
    });
}
