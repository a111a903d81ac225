using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class EdgeDirectedTests
{
    [Theory]
    [InlineData(Interpolation.Nedi, 1, 1, 1, 8)]
    [InlineData(Interpolation.Nedi, 17, 13, 3, 2)]
    [InlineData(Interpolation.Nedi, 70, 11, 1, 2)]
    [InlineData(Interpolation.Nedi, 9, 10, 1, 4)]
    [InlineData(Interpolation.INedi, 1, 5, 1, 4)]
    [InlineData(Interpolation.INedi, 9, 7, 3, 2)]
    [InlineData(Interpolation.INedi, 67, 4, 1, 2)]
    [InlineData(Interpolation.Icbi, 6, 1, 1, 2)]
    [InlineData(Interpolation.Icbi, 19, 14, 3, 2)]
    [InlineData(Interpolation.Icbi, 70, 35, 1, 2)]
    [InlineData(Interpolation.Icbi, 5, 6, 1, 8)]
    public void MatchesItsTwin(Interpolation method, int width, int height, int channels, int factor)
    {
        // Between the passes the product keeps floats, so a value right at one of the methods' many thresholds may fall the other way.
        RasterImage image = Property.Picture(new PCG(1, (ulong)(width * height)), width, height, channels, 8);
        Compare.ToTwin(
            EdgeDirectedTwin.Enlarge(Grid.Of(image), method, factor),
            new BestNeighborResizer { Interpolation = method, Factor = factor, Beta = 0 }.Apply(image),
            tiedShare: method == Interpolation.Icbi ? 0 : 0.005);
    }

    [Theory]
    [InlineData(Interpolation.Nedi)]
    [InlineData(Interpolation.INedi)]
    [InlineData(Interpolation.Icbi)]
    public void TheSourcesPixelsAreKept(Interpolation method) => Property.ForPictures((image, _) =>
    {
        var large = Grid.Of(new BestNeighborResizer { Interpolation = method }.Apply(image));
        Compare.ToTwin(Grid.Of(image).Map((x, y, c) => large[2 * x, 2 * y, c]), image, slack: 0);
    });
}
