using System.Drawing;
using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Kernels;

public class RotationTests
{
    private static readonly Color[] Fills = [Color.White, Color.Transparent, Color.Teal, Color.FromArgb(100, 40, 40, 40)];

    [Fact]
    public void ARotationMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        double degrees = image.Width > 100 ? random.Between(-3, 3) : random.Between(-180, 180);
        var rotation = new Rotation(degrees) { Fill = Fills[random.Pick(Gen.Int[0, 3])] };
        Canvas canvas = rotation.Around(image);
        canvas = canvas with { X = canvas.X + random.Between(-3, 3), Y = canvas.Y + random.Between(-3, 3) };
        Grid expected = RotationTwin.Rotate(image, degrees, canvas, rotation.Fill);
        RasterImage result = rotation.Apply(image, canvas);

        // The colour of a pixel that hardly shows is a quotient of two small numbers.
        var colours = Grid.Of(result);
        Compare.ToTwin(
            colours.Map((x, y, colour) => expected[x, y, 3] < 8 ? colours[x, y, colour] : 255 * expected[x, y, colour] / expected[x, y, 3]),
            result,
            slack: 0.05);
        Grid actual = RotationTwin.Premultiplied(result);
        Assert.All(Enumerable.Range(0, canvas.Width * canvas.Height), at => Assert.Equal(
            Math.Clamp(expected[at % canvas.Width, at / canvas.Width, 3], 0, 255),
            actual[at % canvas.Width, at / canvas.Width, 3],
            image.BitDepth == 8 ? 0.51 : 0.02));
    });

    [Fact]
    public void AQuarterTurnIsTheReadersAndTheRotationsToo() => Property.ForPictures((image, _) =>
    {
        foreach (QuarterTurn turn in Enum.GetValues<QuarterTurn>())
        {
            Compare.Same(Turning.Upright(image, (int)turn), image.Turned(turn));
            Compare.Same(image, image.Turned(turn).Turned(turn.Inverse()));
        }

        for (int quarters = -1; quarters < 3; quarters++)
        {
            var rotation = new Rotation(90 * quarters);
            Compare.Same(image.Turned(QuarterTurns.Clockwise(quarters)), rotation.Apply(image, rotation.Around(image)));
        }
    });

    [Fact]
    public void AHiddenColourDoesNotShow()
    {
        RasterImage cutOut = Pictures.Draw(30, 30, 2, (x, _, channel) => x < 15 ? 255 * (1 - channel) : 40 + 215 * channel);
        var rotation = new Rotation(20) { Fill = Color.Transparent };
        byte[][] pixels = [.. rotation.Apply(cutOut, rotation.Around(cutOut)).Samples.Chunk(2)];
        Assert.Equal([40], pixels.Where(pixel => pixel[1] > 0).Select(pixel => (int)pixel[0]).Distinct());
    }

    [Fact]
    public void ACanvasFarFromThePictureIsAllFill()
    {
        RasterImage black = Pictures.Draw(9, 9, 1, (_, _, _) => 0);
        Assert.Equal([255], new Rotation(7).Apply(black, new Canvas(-5000, 900, 300, 200)).Samples.Distinct().Select(level => (int)level));
    }

    /// <summary>Red and green tell where on the stored picture a pixel was, so the pixels judge the record.</summary>
    [Fact]
    public void TheGeometryFollowsAnyChainOfSteps()
    {
        RasterImage places = Grid.From(120, 90, 3, (x, y, channel) => 2 * (channel == 0 ? x : y) + 1).ToImage(16);
        var random = new PCG(1, 25);
        for (int chain = 0; chain < 40; chain++)
        {
            RasterImage image = Turning.Upright(places, chain % 8 + 1);
            for (int step = 0; step < 5; step++)
            {
                image = AnyStep(image, random);
            }

            foreach ((int x, int y) in Grid.Window(1).Select(at => (image.Width / 2 + 4 * at.X, image.Height / 2 + 4 * at.Y)))
            {
                (double storedX, double storedY) = image.Geometry.LocateStored(x + 0.5, y + 0.5);
                Assert.Equal(image.GetPixel(x, y)[0] / 514.0, storedX, 0.1);
                Assert.Equal(image.GetPixel(x, y)[1] / 514.0, storedY, 0.1);
                Assert.Equal(x + 0.5, image.Geometry.Locate(storedX, storedY).X, 1e-9);
                Assert.Equal(y + 0.5, image.Geometry.Locate(storedX, storedY).Y, 1e-9);
            }
        }
    }

    [Fact]
    public void OnlyPixelsThatDifferFromThoseReadAreAChange()
    {
        RasterImage photo = Pictures.Decode(RichFiles.WithXmp(Pictures.Load("everyday/plain.png"), "", 6));
        RasterImage turned = photo.Turned(QuarterTurn.Left), whole = photo.Crop(0, 0, photo.Width, photo.Height);
        Assert.Equal((false, true, false), (photo.Changed, turned.Changed, turned.Facts.IsFiltered));
        Assert.False(turned.Turned(QuarterTurn.Right).Changed);
        Assert.Equal((false, photo.Coded, photo.Geometry), (whole.Changed, whole.Coded, whole.Geometry));
        Assert.True(photo.Crop(1, 0, 9, 9).Turned(QuarterTurn.Half).Turned(QuarterTurn.Half).Changed);
        Assert.False(Pictures.Draw(8, 8, 1, (_, y, _) => y).Turned(QuarterTurn.FlipHorizontal).Changed);
        Compare.Same(turned, Pictures.Decode(Pictures.Encode(turned, ".jpg")));
    }

    private static RasterImage AnyStep(RasterImage image, PCG random)
    {
        switch (random.Pick(Gen.Int[0, 3]))
        {
            case 0:
                return image.Turned(random.Pick(Gen.Enum<QuarterTurn>()));
            case 1:
                return image.Crop(random.Pick(Gen.Int[0, 5]), random.Pick(Gen.Int[0, 5]), image.Width - 5, image.Height - 5);
            case 2:
                (double across, double down) = (random.Between(0.8, 1.3), random.Between(0.8, 1.3));
                PixelLayout layout = image.Layout with { Width = (int)(across * image.Width), Height = (int)(down * image.Height) };
                return StandardResizer.Resize(image, layout, "Bicubic");
            default:
                var rotation = new Rotation(random.Between(-180, 180)) { PixelAspect = random.Between(0.8, 1.2) };
                return rotation.Apply(image, new Canvas(1.5, -2, image.Width, image.Height));
        }
    }
}
