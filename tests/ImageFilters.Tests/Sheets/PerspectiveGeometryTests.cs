using System.Drawing;
using CsCheck;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Sheets;

public class PerspectiveGeometryTests
{
    /// <summary>Red and green tell where on the stored picture a pixel was, so the pixels judge the record.</summary>
    private static readonly RasterImage Coordinates =
        Grid.From(250, 250, 3, (x, y, channel) => channel == 0 ? x + 0.5 : y + 0.5).ToImage(16);

    [Fact]
    public void AHomographyTakesTheSquareToItsCornersAndBack()
    {
        (double X, double Y)[] corners = [(30, 20), (210, 45), (240, 230), (10, 190)], square = [(0, 0), (1, 0), (1, 1), (0, 1)];
        var map = Homography.FromUnitSquare(corners);
        foreach (((double x, double y), (double u, double v)) in corners.Zip(square))
        {
            Assert.Equal(0, double.Hypot(map.Apply(u, v).X - x, map.Apply(u, v).Y - y), 1e-9);
            Assert.Equal(0, double.Hypot(map.Inverse.Apply(x, y).X - u, map.Inverse.Apply(x, y).Y - v), 1e-9);
        }
    }

    [Fact]
    public void ThePixelsAndTheGeometryAgreeAfterACorrectionOfPerspective()
    {
        var random = new PCG(1, 37);
        for (int orientation = 1; orientation <= 8; orientation++)
        {
            RasterImage flat = Flatten(Turning.Upright(Coordinates, orientation), random);
            RasterImage image = flat.Turned(QuarterTurn.Right).Crop(7, 5, 180, 280);
            Assert.True(image.Geometry is { IsAffine: false, IsTilted: true, IsCropped: true });
            foreach ((int x, int y) in Grid.Window(1).Select(at => (90 + 85 * at.X, 140 + 135 * at.Y)))
            {
                (double storedX, double storedY) = image.Geometry.LocateStored(x + 0.5, y + 0.5);
                Assert.Equal(image.GetPixel(x, y)[0] / 257.0, storedX, 0.02);
                Assert.Equal(image.GetPixel(x, y)[1] / 257.0, storedY, 0.02);
                Assert.Equal(x + 0.5, image.Geometry.Locate(storedX, storedY).X, 1e-6);
                Assert.Equal(y + 0.5, image.Geometry.Locate(storedX, storedY).Y, 1e-6);
            }
        }
    }

    /// <summary>Otherwise a PDF's page would be stretched again.</summary>
    [Fact]
    public void AFlattenedSheetHasSquarePixels()
    {
        ImageGeometry geometry = Flatten(Coordinates, new PCG(1, 5)).Geometry;
        (double across, double down) = geometry.Measure(72, 72);
        Assert.Equal(across, down, 1e-6);
        Assert.Equal(QuarterTurn.None, geometry.Turn);
        Assert.Equal(2 * across, geometry.Resized(600, 200).Measure(72, 72).X, 1e-6);
    }

    [Fact]
    public void ARegionFollowsOrIsRemoved()
    {
        ImageGeometry geometry = Flatten(Coordinates, new PCG(1, 5)).Geometry;
        (double x, double y) = geometry.LocateStored(30, 160);
        Box moved = Box.Around(x / 250, y / 250, 0.001, 0.001).Follow(geometry).Value;
        Assert.Equal(0.1, moved.Centre.X, 0.001);
        Assert.Equal(0.8, moved.Centre.Y, 0.001);
        Assert.Null(new Box(0, 0, 0.02, 0.02).Follow(geometry));
    }

    private static RasterImage Flatten(RasterImage image, PCG random)
    {
        double Inset() => random.Between(10, 70);
        (double, double)[] corners =
            [(Inset(), Inset()), (250 - Inset(), Inset()), (250 - Inset(), 250 - Inset()), (Inset(), 250 - Inset())];
        Homography map = Homography.FromUnitSquare(corners).Inverse.Then(Affine.Scaling(300, 200));
        return WarpKernel.Apply(image, map, new System.Drawing.Size(300, 200), Color.White, isBlackAndWhite: false, parallel: null);
    }
}
