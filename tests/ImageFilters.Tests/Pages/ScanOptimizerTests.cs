using System.Drawing;

namespace ImageFilters.Tests.Pages;

public class ScanOptimizerTests
{
    private static readonly RasterImage Clean = DrawnPage.Printed().Scan();

    private static readonly Dictionary<string, Func<DrawnPage, DrawnPage>> Dirt = new()
    {
        ["noise"] = page => page,
        ["specks"] = page => Enumerable.Range(0, 25).Aggregate(page, (_, _) =>
            page.Disc(page.Random.Next(DrawnPage.Width), page.Random.Next(DrawnPage.Height), 1.5 * page.Random.NextDouble(), 0.7)),
        ["holes"] = page => page.Disc(48, 430, 12, 0.85).Disc(48, 750, 12, 0.85),
        ["folds"] = page => page.Box(new Rectangle(0, 396, DrawnPage.Width, 2), 0.8).Box(new Rectangle(420, 0, 1, DrawnPage.Height), 0.85),
        ["show-through"] = page => page.ShowThrough(),
    };

    private static readonly Dictionary<string, Func<DrawnPage, DrawnPage>> Marks = new()
    {
        ["a line"] = page => page.Print(120, 380, height: 35),
        ["a page number"] = page => page.Box(new Rectangle(400, 1130, 2, 9), 0.2),
        ["a signature"] = page => page.Scribble(560, 950, 0.8),
        ["faint pencil"] = page => page.Scribble(200, 900, 0.15),
        ["a highlighter"] = page => page.Box(new Rectangle(200, 900, 120, 16), 1, 1, 0.6),
    };

    public static TheoryData<string> KindsOfDirt => [.. Dirt.Keys];

    [Fact]
    public void APageThatNeedsNothingKeepsItsSamples()
    {
        RasterImage result = new ScanOptimizer { RemoveBlank = true }.Apply(Clean);
        Assert.Same(Clean.Samples, result.Samples);
        Assert.False(result.Changed);
        Assert.Equal("Page", Outcome(result)["Content"]);
    }

    [Theory]
    [InlineData("astronaut")]
    [InlineData("camera")]
    [InlineData("coffee")]
    [InlineData("rocket")]
    public void APhotographIsNoPage(string name)
    {
        RasterImage photograph = Pictures.Load(Directory.GetFiles(Pictures.PathOf("samples"), $"{name}.*").Single());
        Assert.False(new ScanOptimizer { RemoveBlank = true, Color = ScanColor.Auto }.Apply(photograph).Changed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ATurnedPageIsTurnedBackExactly(int quarters) =>
        Compare.Same(Clean, new ScanOptimizer().Apply(Clean.Turned(QuarterTurns.Clockwise(quarters))));

    [Fact]
    public void ACrookedPageIsStraightenedWithAllItsPrint()
    {
        var random = new Random(1);
        double given = new PageAnalysis(Clean, null).Skew.Degrees;
        for (int quarters = 0; quarters < 4; quarters++)
        {
            var rotation = new Rotation((1 + 14 * random.NextDouble()) * (quarters < 2 ? 1 : -1));
            RasterImage result = new ScanOptimizer().Apply(rotation.Apply(Clean, rotation.Around(Clean)).Turned(QuarterTurns.Clockwise(quarters)));
            Assert.Equal(-rotation.Degrees - given, (double)Outcome(result)["Angle"], 0.05);
            Assert.Equal((360 - 90 * quarters) % 360, Outcome(result)["Rotate"]);
            Assert.InRange((double)DrawnPage.CountInk(result) / DrawnPage.CountInk(Clean), 0.9, 1.05);
        }
    }

    [Fact]
    public void StraighteningLetsOutTheFrameForPrintInACorner()
    {
        var own = new Canvas(0, 0, Clean.Width, Clean.Height);
        RasterImage crooked = new Rotation(6).Apply(Clean, own);
        RasterImage marked = Pictures.Draw(Clean.Width, Clean.Height, 1, (x, y, _) => x is > 5 and < 25 && y is > 5 and < 9 ? 0 : crooked.Samples[y * Clean.Width + x]);
        int gained = DrawnPage.CountInk(new ScanOptimizer().Apply(marked)) - DrawnPage.CountInk(new ScanOptimizer().Apply(crooked));
        Assert.InRange(gained, 45, 70);
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(5, 20)]
    [InlineData(-3, 140)]
    public void TheBedGoesAndTheMarginsStay(double degrees, int bed)
    {
        var rotation = new Rotation(degrees) { Fill = Color.FromArgb(bed, bed, bed) };
        RasterImage result = new ScanOptimizer().Apply(rotation.Apply(Clean, new Canvas(-90, -60, 1200, 1350)));
        Assert.InRange(result.Width, Clean.Width - 20, Clean.Width + 6);
        Assert.InRange(result.Height, Clean.Height - 20, Clean.Height + 6);
        Assert.InRange((double)DrawnPage.CountInk(result) / DrawnPage.CountInk(Clean), 0.9, 1.02);
    }

    [Fact]
    public void APhotographOrAColouredBandAtTheEdgeIsNoBed()
    {
        var coffee = Grid.Of(Pictures.Load("everyday/plain.png"));
        DrawnPage page = DrawnPage.Printed().Box(new Rectangle(0, 0, DrawnPage.Width, 50), 0.1, 0.3, 0.7)
            .Shade(new Rectangle(0, 950, DrawnPage.Width, 238), (x, y, colour) => coffee[x % coffee.Width, y % coffee.Height, colour] / 300);
        Assert.False(new ScanOptimizer().Apply(page.Scan(channels: 3)).Changed);
    }

    [Fact]
    public void WhiteningTakesTheShadowAndLeavesWhatIsOnThePage()
    {
        Rectangle bold = new(120, 820, 90, 70), box = new(260, 820, 200, 90), highlight = new(120, 940, 200, 16), sky = new(500, 820, 240, 180);
        DrawnPage page = DrawnPage.Printed().Box(bold, 0.1).Box(box, 0.9).Box(highlight, 1, 0.98, 0.5).Scribble(400, 1060, 0.18)
            .Shade(sky, (_, y, _) => 1 - 0.5 * (y - sky.Top) / sky.Height);
        RasterImage truth = page.Scan(channels: 3);
        RasterImage given = page.Box(new Rectangle(0, 0, DrawnPage.Width, DrawnPage.Height), 1, 0.96, 0.85).Shadow().Scan(235, 2, 3);
        RasterImage result = new ScanOptimizer { Steps = ScanSteps.Whiten }.Apply(given);

        Assert.All<Rectangle>([new(10, 10, 80, 1100), new(760, 10, 60, 1100)], margin => Assert.InRange(DrawnPage.Mean(result, margin, 2), 252, 255));
        foreach (Rectangle figure in (Rectangle[])[bold, box, highlight, sky, new(400, 1060, 100, 30)])
        {
            // The print in a shadow comes out a little paler than a plain division would leave it.
            double kept = (255 - DrawnPage.Mean(result, figure, 2)) / (255 - DrawnPage.Mean(truth, figure, 2));
            Assert.True(kept is > 0.6 and < 1.3, $"{figure} has {kept} of its depth.");
        }
    }

    [Theory]
    [InlineData(0.88, 45)]
    [InlineData(0.88, 64)]
    [InlineData(0.7, 9)]
    public void AShadedBoxComesOutEvenThoughAShadowsEdgeCrossesIt(double tint, double degrees)
    {
        (double sin, double cos) = double.SinCosPi(degrees / 180);
        var box = new Rectangle(150, 420, 500, 330);
        DrawnPage page = new DrawnPage().Print(120, 90).Box(box, tint).Print(180, 450, 400, 100).Print(120, 850)
            .Shade(new Rectangle(0, 0, DrawnPage.Width, DrawnPage.Height), (x, y, _) =>
                1 - 0.5 / (1 + Math.Exp(((400 - x) * cos + (600 - y) * sin) / 25)));
        RasterImage result = new ScanOptimizer { Steps = ScanSteps.Whiten }.Apply(page.Scan(235, 2));
        double[] along = [.. Enumerable.Range(0, 22).Select(step => DrawnPage.Mean(result, new Rectangle(180 + 20 * step, 590, 20, 20)))];
        Assert.All(along, level => Assert.InRange(level, 255 * tint - 10, 255 * tint + 20));
    }

    [Fact]
    public void BlackAndWhiteKeepsBoldShapesWholeAndPencilToo()
    {
        Rectangle bold = new(120, 820, 90, 70), red = new(260, 820, 18, 70), pale = new(320, 820, 200, 16);
        DrawnPage page = DrawnPage.Printed().Box(bold, 0.1).Box(red, 0.9, 0.2, 0.2).Box(pale, 1, 1, 0.5).Scribble(400, 1060, 0.2).Shadow();
        RasterImage result = new ScanOptimizer { Color = ScanColor.BlackAndWhite }.Apply(page.Scan(235, 2, 3));
        Assert.True(result.IsBlackAndWhite() && result.Facts.IsBilevel);
        Assert.All<Rectangle>([bold, red], shape => Assert.Equal(0, DrawnPage.Mean(result, Rectangle.Inflate(shape, -1, -1))));
        Assert.All<Rectangle>([pale, new(740, 0, 100, 1188)], paper => Assert.Equal(255, DrawnPage.Mean(result, paper)));
        Assert.All(Enumerable.Range(402, 96), x => Assert.Contains(0, DrawnPage.Levels(result, new Rectangle(x, 1060, 1, 30))));
    }

    [Fact]
    public void AutoKeepsAsMuchAsThePageNeeds()
    {
        static DrawnPage Bold() => new DrawnPage().Shade(new Rectangle(100, 100, 640, 600), (x, y, _) => y % 30 < 12 && x % 9 < 3 ? 0.1 : 1);
        static ScanColor Needed(DrawnPage page) => ColourNeed.Of(page.Scan(channels: 3), 4, null);
        Assert.Equal(ScanColor.BlackAndWhite, Needed(Bold()));
        Assert.Equal(ScanColor.Gray, Needed(Bold().Scribble(400, 1000, 0.2)));
        Assert.Equal(ScanColor.Gray, Needed(Bold().Box(new Rectangle(200, 900, 90, 60), 0.8)));
        Assert.Equal(ScanColor.Keep, Needed(Bold().Box(new Rectangle(200, 900, 60, 2), 0.1, 0.2, 0.7)));
        Assert.Equal(ScanColor.Keep, Needed(Bold().Box(new Rectangle(200, 900, 90, 14), 1, 1, 0.6)));
    }

    [Theory]
    [MemberData(nameof(KindsOfDirt))]
    public void ADirtyPageIsBlankUntilItHasOneMark(string dirt)
    {
        static bool IsBlank(DrawnPage page, int channels) => Blankness.IsBlank(new PageAnalysis(page.Scan(240, 3, channels), null));
        Assert.Null(new ScanOptimizer { RemoveBlank = true }.Apply(Dirt[dirt](new DrawnPage()).Scan(240, 3)));
        Assert.DoesNotContain(Marks, mark => IsBlank(mark.Value(Dirt[dirt](new DrawnPage())), mark.Key == "a highlighter" ? 3 : 1));
    }

    [Fact]
    public void AFoldDoesNotTurnAStraightPage()
    {
        DrawnPage page = new DrawnPage().Scribble(560, 950, 0.8)
            .Shade(new Rectangle(0, 390, DrawnPage.Width, 20), (x, y, _) => 1 - 0.3 * Math.Clamp(1.2 - Math.Abs(y - 395 - x / 120.0), 0, 1));
        Assert.False(new ScanOptimizer().Apply(page.Scan()).Changed);
    }

    [Fact]
    public void EveryLayoutAndThreadCountGivesTheSamePage()
    {
        RasterImage grey = DrawnPage.Printed().Shadow().Scan(235, 2), expected = new ScanOptimizer().Apply(grey);
        Compare.Same(expected, new ScanOptimizer().Apply(grey, new ParallelOptions { MaxDegreeOfParallelism = 1 }));
        RasterImage deep = SampleConverter.Convert(grey, grey.Layout with { BitDepth = 16, Channels = 3 }, [], default);
        RasterImage result = new ScanOptimizer().Apply(deep);
        Assert.Equal(deep.Layout, result.Layout);
        Assert.True(Compare.Psnr(expected, result) > 45);
    }

    [Fact]
    public void AnyPictureCanBeMadeBlackAndWhite() => Property.ForPictures(
        (image, _) =>
        {
            RasterImage result = new ScanOptimizer { Color = ScanColor.BlackAndWhite, RemoveBlank = true }.Apply(image);
            Assert.Equal(new PixelLayout(image.Width, image.Height, 1, 8), result.Layout);
            Assert.True(result.IsBlackAndWhite());
        },
        maxSide: 200);

    [Theory]
    [InlineData(64, 64, 0)]
    [InlineData(64, 3000, 3)]
    [InlineData(900, 70, 90)]
    public void ADarkPictureIsNotABlankPage(int width, int height, int level) =>
        Assert.False(new ScanOptimizer { RemoveBlank = true }.Apply(Pictures.Draw(width, height, 1, (_, _, _) => level)).Changed);

    private static IReadOnlyDictionary<string, object> Outcome(RasterImage image) => image.History.GetSteps()[^1].Parameters;
}
