using CsCheck;
using ImageFilters.Tests.Twins;

namespace ImageFilters.Tests.Pages;

public class PageKernelTests
{
    [Fact]
    public void TheCellsMatchTheirTwin() => Property.ForPictures((image, _) =>
    {
        var page = new ReducedPage(image, null);
        Grid colours = PageTwin.OnWhite(image), grey = PageTwin.Grey(colours);
        for (int cell = 0; cell < page.Darkest.Count; cell++)
        {
            (int x, int y, int last) = (2 * (cell % page.Darkest.Width), 2 * (cell / page.Darkest.Width), colours.Channels - 1);
            double[] Square(Grid grid, int colour) => [grid[x, y, colour], grid[x + 1, y, colour], grid[x + 1, y + 1, colour], grid[x, y + 1, colour]];
            double[] corners = Square(colours, last);
            Assert.Equal(grey[x, y], page.Grey[x, y], 0.01);
            Assert.Equal(Square(grey, 0).Min(), page.Darkest[cell], 0.01);
            Assert.Equal(corners.Average(), page.Mean[last][cell], 0.01);
            Assert.Equal(corners.Select((level, i) => (level + corners[(i + 1) % 4]) / 2).Max(), page.Brightest[last][cell], 0.01);
        }
    });

    [Fact]
    public void ALargePageIsReducedByMeans()
    {
        byte[] samples = new byte[2301 * 2203];
        new Random(1).NextBytes(samples);
        var page = new ReducedPage(RasterImage.FromSamples(2301, 2203, 1, samples), null);
        int At(int x, int y) => samples[Math.Min(y, 2202) * 2301 + Math.Min(x, 2300)];
        Assert.Equal((2, 1151, 1102), (page.Factor, page.Grey.Width, page.Grey.Height));
        for (int i = page.Grey.Count - 1; i >= 0; i -= 23)
        {
            (int x, int y) = (2 * (i % 1151), 2 * (i / 1151));
            Assert.Equal((At(x, y) + At(x + 1, y) + At(x, y + 1) + At(x + 1, y + 1)) / 4f, page.Grey[i]);
        }
    }

    [Fact]
    public void WhiteningMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        int side = random.Pick(Gen.Int[2, 9]);
        var cells = new Map(TileShape.Parts(image.Width, side), TileShape.Parts(image.Height, side));
        Map Any(double min, double max) => cells.With(_ => (float)random.Between(min, max));
        (Map[] paper, Map cover, Map grain) = ([.. Enumerable.Range(0, image.Layout.Colours).Select(_ => Any(90, 255))], Any(0, 1), Any(0.02, 0.06));
        RasterImage result = new PaperKernel(image, side, paper) { Cover = cover, Grain = grain }.Apply(1, null);
        Compare.ToTwin(PageTwin.Whiten(Grid.Of(image), side, paper, cover, grain), result, slack: 0.05);
    });

    [Fact]
    public void InkMatchesItsTwin() => Property.ForPictures(
        (image, random) =>
        {
            var edges = new StrokeEdges(0.01f, (float)random.Between(0.05, 0.2));
            var kernel = new InkKernel(image, 4, new Map(1, 1).With(_ => 230), edges);
            TileDriver.Run(image.Width, image.Height, kernel, null);
            RasterImage ink = RasterImage.FromSamples(image.Width, image.Height, 1, Array.ConvertAll(kernel.Depths, depth => Math.Min(depth, (byte)1)));
            Compare.ToTwin(PageTwin.Ink(PageTwin.Grey(PageTwin.OnWhite(image)), 230, edges), ink, tiedShare: 0.003);
        },
        randomSizes: 4);

    [Fact]
    public void TheNetworkMatchesItsTwin()
    {
        RasterImage scan = Pictures.Load("scans/font2-1-150dpi.jpg");
        float[] patch = [.. scan.Crop(90, 60, 48, 48).Samples.Select(level => (float)level)];
        using var scratch = new Scratch();
        (double[] expected, double[] actual) = (PageTwin.Scores(patch), PrintNetwork.Classify(patch, scratch));
        Assert.All(Enumerable.Range(1, 4), kind => Assert.Equal(expected[kind] - expected[0], Math.Log(actual[kind] / actual[0]), 0.001));
        Assert.Equal(expected[5] + Math.Log(0.7 / 0.3), Math.Log(actual[5] / (1 - actual[5])), 0.001);
    }

    [Fact]
    public void AMapsWindowsMatchTheirDefinitions() => Property.ForPictures((image, random) =>
    {
        Map map = new Map(image.Width, image.Height).With(_ => (float)random.Between(0, 255));
        int radius = random.Pick(Gen.Int[1, 4]);
        (Map dilated, Map eroded, Map blurred) = (map.Dilated(radius), map.Eroded(radius), map.Blurred(radius));
        for (int i = 0; i < map.Count; i++)
        {
            float[] window = [.. Grid.Window(radius).Select(near => map[i % map.Width + near.X, i / map.Width + near.Y])];
            Assert.Equal((window.Max(), window.Min()), (dilated[i], eroded[i]));
            Assert.Equal(window.Average(), blurred[i], 0.01);
        }
    });

    [Fact]
    public void InpaintingKeepsWhatIsKnownAndStaysWithinIt() => Property.ForPictures((image, random) =>
    {
        Map map = new Map(image.Width, image.Height).With(_ => (float)random.Between(100, 200));
        Map known = map.Where(i => i == 0 || random.Between(0, 1) < 0.05), inpainted = map.With(i => known[i] * map[i]).Inpainted(known);
        Assert.All(known.Indices(), i => Assert.Equal(map[i], inpainted[i]));
        Assert.All(inpainted.Values, value => Assert.InRange(value, 99.99, 200.01));
    });

    [Fact]
    public void TheHullOfAnLIsATriangle()
    {
        Map map = new Map(12, 12).Where(i => (i % 12 == 1 && i / 12 is >= 1 and <= 9) || (i / 12 == 9 && i % 12 is >= 1 and <= 9));
        Component corner = Assert.Single(map.Components());
        Assert.Equal(map.Where(i => i % 12 >= 1 && i / 12 <= 9 && i % 12 <= i / 12).Indices(), corner.ConvexHull());
    }
}
