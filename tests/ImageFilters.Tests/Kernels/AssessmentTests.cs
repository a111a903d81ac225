namespace ImageFilters.Tests.Kernels;

public class AssessmentTests
{
    private static readonly RasterImage Photo = Pictures.Load("samples/astronaut.png").Crop(60, 20, 320, 280);

    [Theory]
    [InlineData(0, 0, 0.5)]
    [InlineData(1.1, 1.0, 1.35)]
    [InlineData(1.5, 1.3, 1.7)]
    [InlineData(3, 2.4, 3.6)]
    public void AGaussianBlurIsMeasured(double blur, double least, double most) =>
        Assert.InRange(ImageDamage.Measure(new Degradation { Blur = blur }.Apply(Photo)).Blur, least, most);

    [Theory]
    [InlineData(1, 0, 13)]
    [InlineData(0, 1, 25)]
    [InlineData(1, 1, 9)]
    public void CameraShakeIsKnown(int across, int down, int steps)
    {
        var sharp = Grid.Of(Photo);
        RasterImage shaken = sharp.Map((x, y, c) => Enumerable.Range(-steps / 2, steps).Average(at => sharp[x + across * at, y + down * at, c])).ToImage(8);
        var damage = ImageDamage.Measure(shaken);
        Assert.InRange(damage.Blur, 1.5, 12);
        Assert.Contains("camera shake", damage.Findings, StringComparison.Ordinal);
        Assert.True(damage.IsShaken);
    }

    [Fact]
    public void ASmallSharpSubjectIsFoundInALargeSoftGround()
    {
        (Grid sharp, Grid soft) = (Grid.Of(Photo), Grid.Of(new Degradation { Blur = 3 }.Apply(Photo)));
        RasterImage scene = Pictures.Draw(960, 840, 3, (x, y, c) => (x is >= 400 and < 600 && y is >= 320 and < 520 ? sharp : soft)[x % 320, y % 280, c]);
        Assert.InRange(ImageDamage.Measure(scene).Blur, 0, 0.8);
    }

    [Theory]
    [InlineData("samples/chelsea.png", ImageContent.Photograph)]
    [InlineData("screens/light.png", ImageContent.Drawing)]
    [InlineData("scans/font1-2-150dpi.jpg", ImageContent.Page)]
    [InlineData("reported/screentone.jpg", ImageContent.Dithered)]
    [InlineData("reported/web-safe.png", ImageContent.Dithered)]
    public void TheKindOfPictureIsKnown(string name, ImageContent content) => Assert.Equal(content, ImageDamage.Measure(Pictures.Load(name)).Content);

    [Fact]
    public void AnyPictureGetsFiguresInRange() => Property.ForPictures((image, _) =>
    {
        var damage = ImageDamage.Measure(image);
        Assert.InRange(damage.Sigma, 0, 80);
        Assert.InRange(damage.Blur, 0, 12);
    });

    [Theory]
    [InlineData(41, 39)]
    [InlineData(700, 500)]
    [InlineData(3000, 41)]
    public void PatchesAreFewAndInsideThePicture(int width, int height)
    {
        (int X, int Y)[] corners = new PatchSample(Pictures.Draw(width, height, 1, (x, y, _) => x * y % 251), white: 255).Corners;
        Assert.InRange(corners.Length, 1, 64);
        Assert.Distinct(corners);
        Assert.All(corners, corner => Assert.True(corner.X <= width - PatchSample.Side && corner.Y <= Math.Max(0, height - PatchSample.Side)));
    }
}
