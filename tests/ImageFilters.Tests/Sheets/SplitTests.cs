using System.Drawing;
using ImageFilters.Fitting;
using ImageFilters.Tests.Pages;

namespace ImageFilters.Tests.Sheets;

public class SplitTests
{
    private static readonly RasterImage Page = DrawnPage.Printed().Scan();
    private static readonly RasterImage ShortPage = new DrawnPage().Print(120, 90).Scan();
    private static readonly RasterImage Coffee = Pictures.Load("samples/coffee.png"), Cat = Pictures.Load("samples/chelsea.png");

    /// <summary>A white, a grey and a black bed.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void EachSheetOnABedBecomesAPartInReadingOrder(int seed)
    {
        Scene scene = BedScenes.Scan([Coffee, BedScenes.WithBorder(Cat, 0.05), Page.Crop(100, 0, 640, 1100), Cat], seed, height: 1400);
        IReadOnlyList<RasterImage> parts = ScanSplitter.Split(scene.Picture);
        Assert.Equal([1, 2, 3, 4], parts.Select(part => part.Origin.Part));
        Assert.All(parts.Zip(scene.Corners), pair => Assert.InRange(Scene.EdgeError(pair.First, pair.Second), 0, 0.01));
        Assert.All(parts, part => Assert.True(part.Geometry.IsAffine));
        Assert.All(parts, part => Assert.Same(part, Assert.Single(ScanSplitter.Split(part))));
    }

    [Fact]
    public void StraightPrintsAreCutWithoutResampling()
    {
        IReadOnlyList<RasterImage> parts = ScanSplitter.Split(Lay(40, new Rectangle(50, 60, 400, 300), new Rectangle(300, 600, 450, 280)));
        Assert.Equal(2, parts.Count);
        Assert.All(parts, part => Assert.False(part.Facts.IsFiltered));
        Assert.InRange(parts[0].Width, 397, 400);
        Assert.InRange(parts[1].Height, 277, 280);
    }

    [Fact]
    public void PrintsThatTouchAreTakenApart() =>
        Assert.Equal(2, ScanSplitter.Split(Lay(40, new Rectangle(50, 60, 400, 300), new Rectangle(300, 360, 450, 280))).Count);

    [Fact]
    public void APrintMayLieInTheBedsCorner()
    {
        IReadOnlyList<RasterImage> parts = ScanSplitter.Split(Lay(245, new Rectangle(0, 0, 400, 300), new Rectangle(300, 600, 450, 280)));
        Assert.Equal(2, parts.Count);
        Assert.InRange(parts[0].Width, 396, 402);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    public void AnOpenBookBecomesTwoPagesInReadingOrder(int quarters, bool hasSpiral)
    {
        RasterImage book = BedScenes.OpenBook(Page, ShortPage, quarters, hasSpiral).Turned(QuarterTurns.Clockwise(quarters));
        IReadOnlyList<RasterImage> pages = ScanSplitter.Split(book);
        Assert.Equal(2, pages.Count);
        Assert.All(pages, page => Assert.InRange(Math.Min(page.Width, page.Height), 0.98 * Page.Width, 1.02 * Page.Width));
        Assert.True(DrawnPage.CountInk(pages[0]) > DrawnPage.CountInk(pages[1]));
    }

    [Fact]
    public void APhotographedBookBecomesTwoFlatPages()
    {
        RasterImage photograph = DeskScenes.Photograph(BedScenes.OpenBook(Page, Page, 1), 20, [], 1200).Picture;
        IReadOnlyList<RasterImage> pages = ScanSplitter.Split(photograph);
        Assert.Equal(2, pages.Count);
        Assert.All(pages, page => Assert.InRange(Scene.ProportionError(page, Page), 0, 0.04));
    }

    /// <summary>With no rule, a thin one and a thick one from edge to edge.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void TwoColumnsAreOneSheet(int halfRule)
    {
        var column = Grid.Of(Page);
        RasterImage sheet = Pictures.Draw(
            2 * Page.Width, Page.Height, 1, (x, y, _) => Math.Abs(x + 0.5 - Page.Width) < halfRule ? 30 : column[x % Page.Width, y]);
        AssertPasses(sheet);
        AssertPasses(new ImageEditor { Rotate = 2 }.Apply(sheet));
    }

    [Fact]
    public void APageWithFiguresOrFramesIsOneSheet()
    {
        DrawnPage figures = new DrawnPage().Box(new Rectangle(120, 100, 600, 350), 0.4).Box(new Rectangle(120, 600, 600, 350), 0.5);
        AssertPasses(figures.Print(120, 480, height: 24).Scan());

        DrawnPage form = new DrawnPage().Print(120, 120).Print(120, 620);
        foreach (int top in (int[])[100, 600])
        {
            form.Shade(new Rectangle(100, top, 640, 320), (x, y, _) => x is < 102 or >= 738 || y - top is < 2 or >= 318 ? 0.1 : 1);
        }

        AssertPasses(form.Scan());
    }

    [Fact]
    public void ALettersFoldIsNoGutter() => AssertPasses(new DrawnPage().Print(120, 120).Print(120, 700)
        .Shade(new Rectangle(0, 500, DrawnPage.Width, 200), (_, y, _) => 1 - 0.3 * Math.Exp(-Math.Abs(y - 594) / 12.0)).Scan());

    [Fact]
    public void APhotographIsOneSheet()
    {
        Assert.All([Coffee, Cat, BedScenes.WithBorder(Cat, 0.05), Pictures.Load("samples/astronaut.png")], AssertPasses);
        Property.ForPictures((image, _) => AssertPasses(image), randomSizes: 12, maxSide: 300);
    }

    private static void AssertPasses(RasterImage image) => Assert.Same(image, Assert.Single(ScanSplitter.Split(image)));

    /// <summary>Parts of the cat's photograph, straight on an even bed.</summary>
    private static RasterImage Lay(int bed, params Rectangle[] prints)
    {
        var cat = Grid.Of(Cat);
        return Pictures.Draw(840, 1188, 3, (x, y, colour) =>
            Array.Find(prints, print => print.Contains(x, y)) is { IsEmpty: false } print ? cat[x - print.X, y - print.Y, colour] : bed);
    }
}
