using System.Drawing;
using System.Numerics;
using ImageFilters.Fitting;
using ImageFilters.Sheets;
using ImageFilters.Tests.Pages;

namespace ImageFilters.Tests.Sheets;

public class PerspectiveTests
{
    private const int LongSide = 900;

    private static readonly RasterImage Page = DrawnPage.Printed().Scan(channels: 3);

    private static readonly ScanOptimizer Perspective = new() { Steps = ScanSteps.Perspective };

    /// <summary>Wood, cloth, clutter, and a white desk on which all four edges show.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(11)]
    public void APhotographedPageGetsItsCornersAndProportions(int seed)
    {
        Scene scene = DeskScenes.Photograph(Page, seed, [Pictures.Load("samples/coffee.png")], LongSide);
        RasterImage result = Perspective.Apply(scene.Picture);
        AssertIsTheSheet(result, scene);
        Assert.InRange(Scene.ProportionError(result, Page), 0, 0.03);
        Assert.Same(result.Samples, Perspective.Apply(result).Samples);
    }

    [Fact]
    public void TheOtherStepsActOnTheFlattenedPage()
    {
        RasterImage photograph = DeskScenes.Photograph(Page.Turned(QuarterTurn.Half), 8, [], LongSide).Picture;
        RasterImage result = new ScanOptimizer().Apply(photograph);
        IReadOnlyDictionary<string, object> done = result.History.GetSteps()[^1].Parameters;
        Assert.Equal([true, 180, 0.0, true], [done["Perspective"], done["Rotate"], done["Angle"], done["Whiten"]]);
        Assert.InRange(DrawnPage.Mean(result, new Rectangle(30, result.Height * 4 / 5, result.Width - 60, 40)), 250, 255);
        Assert.True(new ScanOptimizer { Steps = ScanSteps.All & ~ScanSteps.Perspective }.Apply(photograph).Geometry.IsAffine);
    }

    [Fact]
    public void AHeadingOnADarkBandStays()
    {
        DrawnPage drawn = new DrawnPage().Print(120, 200).Print(120, 500).Print(120, 800);
        var heading = Grid.Of(new DrawnPage().Print(120, 40, height: 24).Scan());
        drawn.Shade(new Rectangle(0, 0, DrawnPage.Width, 100), (x, y, _) => 1.1 - 0.9 * heading[x, y] / 255);
        Scene scene = DeskScenes.Photograph(drawn.Scan(channels: 3), 12, [], LongSide);
        RasterImage result = Perspective.Apply(scene.Picture);
        Assert.InRange(Scene.CornerError(result, scene.Corners[0]), 0, 0.025 * LongSide);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFacingPageThatRunsOutOfTheFrameGoes(bool hasSpiral)
    {
        Scene scene = DeskScenes.Photograph(BedScenes.OpenBook(Page, Page, 1, hasSpiral), 16, [], LongSide, shown: 0.5);
        Assert.InRange(Scene.CornerError(Perspective.Apply(scene.Picture), scene.Corners[0]), 0, 0.025 * LongSide);
    }

    [Fact]
    public void AWholeOpenBookKeepsBothPages()
    {
        Scene scene = DeskScenes.Photograph(BedScenes.OpenBook(Page, Page, 1), 20, [], LongSide);
        AssertIsTheSheet(Perspective.Apply(scene.Picture), scene);
    }

    [Fact]
    public void APageThatRunsOutOfTheFrameIsNotCutAtARuleOrABox()
    {
        DrawnPage drawn =
            DrawnPage.Printed().Box(new Rectangle(0, 630, DrawnPage.Width, 3), 0.2).Box(new Rectangle(100, 80, 640, 290), 0.8);
        RasterImage photograph = DeskScenes.Photograph(drawn.Scan(channels: 3), 4, [], LongSide).Picture;
        RasterImage cutOff = photograph.Crop(0, 0, photograph.Width, photograph.Height * 3 / 5);
        Assert.False(Perspective.Apply(cutOff).Geometry.IsTilted);
    }

    [Fact]
    public void OfTwoPapersOnADeskNeitherIsLost()
    {
        RasterImage first = DeskScenes.Photograph(Page, 4, [], LongSide).Picture;
        RasterImage second = first.Turned(QuarterTurn.Half);
        (Grid left, Grid right) = (Grid.Of(first), Grid.Of(second));
        RasterImage desk = Pictures.Draw(
            first.Width * 2, first.Height, 3, (x, y, colour) => x < first.Width ? left[x, y, colour] : right[x - first.Width, y, colour]);
        Assert.Same(desk.Samples, (Perspective with { Force = true }).Apply(desk).Samples);
    }

    [Fact]
    public void AScannedPageAndAPhotographAreNeverWarped()
    {
        RasterImage boxed = DrawnPage.Printed().Box(new Rectangle(100, 350, 640, 290), 0.7, 0.8, 0.9).Shadow().Scan(channels: 3);
        RasterImage[] pictures =
            [boxed, BedScenes.Scan([Page], 2, 900).Picture, Pictures.Load("samples/astronaut.png"), Pictures.Load("samples/coffee.png")];
        Assert.All(pictures, picture => Assert.Same(picture.Samples, Perspective.Apply(picture).Samples));
    }

    [Fact]
    public void ForceFindsASheetWithoutWriting()
    {
        Scene scene = DeskScenes.Photograph(new DrawnPage().Disc(400, 500, 150, 0.6).Scan(channels: 3), 4, [], LongSide);
        Assert.Same(scene.Picture.Samples, Perspective.Apply(scene.Picture).Samples);
        AssertIsTheSheet((Perspective with { Force = true }).Apply(scene.Picture), scene);
    }

    [Fact]
    public void ForceTakesAnyPicture() => Property.ForPictures(
        (image, _) => Assert.Equal(image.BitDepth, new ScanOptimizer { Force = true }.Apply(image).BitDepth),
        randomSizes: 12, maxSide: 300);

    [Theory]
    [InlineData(0)]
    [InlineData(255)]
    public void ForceLeavesAnEvenPictureItsSize(int level)
    {
        RasterImage result =
            new ScanOptimizer { Force = true, Color = ScanColor.Auto }.Apply(Pictures.Draw(200, 170, 3, (_, _, _) => level));
        Assert.Equal((200, 170), (result.Width, result.Height));
    }

    /// <summary>A rectangle of 2 by 3 through a long lens.</summary>
    [Fact]
    public void TheFocalLengthIsTakenFromTheSheet()
    {
        Matrix4x4 turn = Matrix4x4.CreateRotationX(0.5f) * Matrix4x4.CreateRotationY(0.35f);
        Vector2 Project(float x, float y)
        {
            Vector3 point = Vector3.Transform(new Vector3(x, y, 0), turn);
            return new Vector2(1500, 2000) + 6000 / (point.Z + 7) * point.AsVector2();
        }

        var outline = new Quad(Project(-1, -1.5f), Project(1, -1.5f), Project(1, 1.5f), Project(-1, 1.5f));
        Assert.Equal(2 / 3.0, Camera.Measure(outline, new ImageGeometry(3000, 4000)).Aspect, 0.005);
    }

    private static void AssertIsTheSheet(RasterImage result, Scene scene) =>
        Assert.InRange(Scene.CornerError(result, scene.Corners[0]), 0, 0.01 * double.Hypot(scene.Picture.Width, scene.Picture.Height));
}
