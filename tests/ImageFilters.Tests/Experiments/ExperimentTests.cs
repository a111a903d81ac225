using ImageFilters.Fitting;

namespace ImageFilters.Tests.Experiments;

public class ExperimentTests
{
    [Fact]
    public void WilcoxonsTestAgreesWithSciPy()
    {
        Assert.Equal(0.02800635, Statistics.WilcoxonP([0.3, -0.1, 0.2, 0.2, 0, 0.5, -0.2, 0.7, 0.4, 0.05, 0.6]), 6);
        Assert.Equal(1, Statistics.WilcoxonP([0, 0]));
    }

    [Fact]
    public void MutualInformationRunsFromIndependentMapsToEquivalentOnes()
    {
        Assert.Equal(1, Statistics.NormalisedMutualInformation([0, 0, 9, 9], [1, 2, 1, 2]), 9);
        Assert.Equal(2, Statistics.NormalisedMutualInformation([0, 0, 9, 255], [7, 7, 3, 0]), 9);
        Assert.Equal(1, Statistics.NormalisedMutualInformation([4, 4], [4, 4]));
    }

    [Fact]
    public void TheShapedLaplacianRunsFromTheSidesToTheCorners()
    {
        RasterImage image = Pictures.Load("golden/colour.png");
        var g = Grid.Of(image);
        Compare.ToTwin(ClassicTwin.Laplacian(g, 1), ShapedLaplacian.Sharpen(image, 0));
        Compare.ToTwin(
            g.Map((x, y, c) => 3 * g[x, y, c] - (g[x - 1, y - 1, c] + g[x + 1, y - 1, c] + g[x - 1, y + 1, c] + g[x + 1, y + 1, c]) / 2),
            ShapedLaplacian.Sharpen(image, 1));
    }
}
