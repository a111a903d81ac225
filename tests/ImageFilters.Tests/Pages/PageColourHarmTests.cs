using System.Drawing;
using System.Text;

namespace ImageFilters.Tests.Pages;

/// <summary>Whitening and reducing the colours must leave every mark that the page has.</summary>
public class PageColourHarmTests
{
    private static readonly ScanOptimizer BlackAndWhite = new() { Steps = ScanSteps.Whiten, Color = ScanColor.BlackAndWhite };
    private static readonly ScanOptimizer Auto = new() { Steps = ScanSteps.Whiten, Color = ScanColor.Auto };

    [Fact]
    public void ChartPaperKeepsTheColourOfItsGrid()
    {
        Rectangle grid = new(100, 250, 800, 60), margin = new(5, 300, 30, 100);
        double Share(RasterImage image, int colour) => DrawnPage.Mean(image, grid, colour) / DrawnPage.Mean(image, margin, colour);
        double Pinkness(RasterImage image) => Share(image, 0) - Share(image, 1);
        RasterImage given = Pictures.Load("reported-pages/chart-paper-pink.jpg"), result = new ScanOptimizer().Apply(given);
        Assert.InRange(DrawnPage.Mean(result, margin, 2), 253, 255);
        Assert.InRange(Pinkness(result) / Pinkness(given), 0.7, 1.2);
    }

    [Theory]
    [InlineData(0.975, 0.975, 0.975)]
    [InlineData(1, 0.96, 0.97)]
    [InlineData(1, 1, 0.97)]
    public void AVeryPaleBoxKeepsItsTintAllOver(double red, double green, double blue)
    {
        var box = new Rectangle(150, 850, 500, 200);
        RasterImage given = DrawnPage.Printed().Box(box, red, green, blue).Scan(235, 2, 3);
        RasterImage result = new ScanOptimizer { Steps = ScanSteps.Whiten }.Apply(given);
        Assert.InRange(DrawnPage.Mean(result, new Rectangle(700, 850, 100, 200), 2), 254, 255);
        Assert.All<Rectangle>(
            [new(160, 860, 40, 40), new(380, 930, 40, 40), new(600, 1000, 40, 40)],
            part => Assert.InRange((255 - DrawnPage.Mean(result, part, 2)) / (255 * (1 - blue)), 0.6, 1.3));
    }

    [Fact]
    public void AutoKeepsASmallBlueSignatureBlue() =>
        Assert.False(Auto.Apply(Pictures.Load("reported-pages/small-blue-signature.jpg")).IsGrey());

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void AutoKeepsTheGreysOfPrintThatIsTooSmallForOneBit(int stroke, bool isBilevel)
    {
        // Rows of small letters, whose strokes have a grey rim on one side.
        double Light(int x, int y)
        {
            (int across, int down) = (x % (5 * stroke), y % (10 * stroke));
            bool isInside = across <= 3 * stroke && down < 6 * stroke;
            return !isInside ? 1 : across < stroke || down < stroke ? 0.25 : across == stroke ? 0.7 : 1;
        }

        RasterImage page = new DrawnPage().Shade(new Rectangle(120, 120, 600, 300), (x, y, _) => Light(x, y)).Scan();
        Assert.Equal(ScanColor.BlackAndWhite, ColourNeed.Of(page, 4, null));
        Assert.Equal(isBilevel, Auto.Apply(page).IsBlackAndWhite());
    }

    [Fact]
    public void TheCheckOfBlackAndWhiteNoticesALostMark()
    {
        static DrawnPage Bold() => new DrawnPage().Shade(new Rectangle(100, 100, 640, 300), (x, y, _) => y % 30 < 12 && x % 9 < 4 ? 0 : 1);
        Assert.True(BilevelCheck.KeepsEveryMark(Bold().Scan(), Bold().Scan(), 4, null));
        Assert.False(BilevelCheck.KeepsEveryMark(Bold().Scribble(400, 900, 0.3).Scan(), Bold().Scan(), 4, null));
    }

    [ToolTheory("tesseract")]
    [InlineData("dark-print-on-coloured-boxes.jpg", "Little the shelves remain", "Tables and counted", "To remain every please")]
    [InlineData("white-print-on-coloured-boxes.jpg", "While store change", "Floor keys of as plans", "When paper plans counted")]
    public void PrintOnColouredBoxesCanBeReadInBlackAndWhite(string name, params string[] lines)
    {
        byte[] png = Pictures.Encode(BlackAndWhite.Apply(Pictures.Load($"reported-pages/{name}")), ".png");
        string text = Encoding.UTF8.GetString(Tools.Run("tesseract", ["-", "-"], png));
        Assert.All(lines, line => Assert.Contains(line, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.35, 0.05)]
    [InlineData(0.7, 1)]
    [InlineData(0.2, 0.9)]
    public void MarksOnABoxDifferFromItInBlackAndWhite(double box, double marks)
    {
        static bool IsMark(int x, int y) => x is >= 200 and < 600 && y is >= 900 and < 1000 && x % 10 < 3 && y % 25 < 12;
        var area = new Rectangle(150, 860, 500, 180);
        RasterImage result = BlackAndWhite.Apply(DrawnPage.Printed().Shade(area, (x, y, _) => IsMark(x, y) ? marks : box).Scan(240, 2));
        Assert.All(
            from y in Enumerable.Range(880, 140) from x in Enumerable.Range(170, 460) select (x, y),
            point => Assert.Equal(IsMark(point.x, point.y) == marks < box ? 0 : 255, result.Samples[point.y * result.Width + point.x]));
    }

    [Theory]
    [InlineData(0.2, 0.2, 0.2)]
    [InlineData(0.05, 0.25, 0.2)]
    public void PaleWordsStayInBlackAndWhite(double red, double green, double blue)
    {
        var area = new Rectangle(120, 850, 600, 140);
        RasterImage words = new DrawnPage().Print(area.X, area.Y, height: area.Height, depth: 1).Scan();
        double Ink(int x, int y) => Grid.Window(1).Average(near => 1 - words.Samples[(y + near.Y) * words.Width + x + near.X] / 255.0);
        double[] depths = [red, green, blue];
        DrawnPage page = DrawnPage.Printed().Shade(area, (x, y, colour) => 1 - depths[colour] * Ink(x, y));
        RasterImage result = BlackAndWhite.Apply(page.Scan(240, 2, 3));
        int[] strokes = [.. Enumerable.Range(0, words.Samples.Length).Where(i => words.Samples[i] < 64)];
        Assert.InRange(strokes.Average(i => result.Samples[i] == 0 ? 1.0 : 0), 0.9, 1);
        Assert.InRange(DrawnPage.Mean(result, area), 150, 250);
    }

    [Fact]
    public void LargeSoftWritingOnDarkPaperStaysInBlackAndWhite()
    {
        static double Ink(int x, int y) => Math.Exp(-Math.Pow((y % 150 - 75 - 30 * Math.Sin(x / 45.0)) / 9, 2));
        DrawnPage page = new DrawnPage().Shade(new Rectangle(100, 150, 640, 900), (x, y, _) => 1 - 0.3 * Ink(x, y));
        RasterImage result = BlackAndWhite.Apply(page.Scan(120, 1));
        ILookup<double, int> levels = Enumerable.Range(120 * 10, 600 * 10).Select(i => (X: i / 10, Y: 300 + i % 10 * 15))
            .ToLookup(point => Math.Round(5 * Ink(point.X, point.Y)), point => (int)result.Samples[point.Y * result.Width + point.X]);
        Assert.Equal((255.0, 0.0), (levels[0].Average(), levels[5].Average()));
    }

    [Fact]
    public void PrintFromTheBackGoesInBlackAndWhite()
    {
        RasterImage result = BlackAndWhite.Apply(new DrawnPage().Print(120, 700).ShowThrough().Scan(240, 2));
        Assert.InRange(DrawnPage.Mean(result, new Rectangle(120, 200, 600, 275)), 253, 255);
    }
}
