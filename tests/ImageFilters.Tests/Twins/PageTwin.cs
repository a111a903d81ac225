namespace ImageFilters.Tests.Twins;

/// <summary>The kernels for pages, pixel by pixel.</summary>
internal static class PageTwin
{
    public static Grid OnWhite(RasterImage image) => Grid.Of(image).Map((x, y, colour) =>
    {
        double opacity = image.HasAlpha ? (double)image.GetPixel(x, y)[^1] / image.Layout.MaxSample : 1;
        return 255 - opacity * (255 - 255.0 * image.GetPixel(x, y)[colour] / image.Layout.MaxSample);
    });

    public static Grid Grey(Grid colours) => colours.Plane((x, y) => colours.Rgb(x, y).Zip([0.299, 0.587, 0.114], (level, share) => level * share).Sum());

    /// <summary>A map of cells at a pixel.</summary>
    public static double Spread(Map map, int side, int x, int y)
    {
        (double across, double down) = ((x + 0.5) / side - 0.5, (y + 0.5) / side - 0.5);
        (int left, int top) = ((int)Math.Floor(across), (int)Math.Floor(down));
        double Row(int row) => double.Lerp(map[left, row], map[left + 1, row], across - left);
        return double.Lerp(Row(top), Row(top + 1), down - top);
    }

    public static Grid Whiten(Grid colours, int side, Map[] paper, Map cover, Map grain) => colours.MapPixels((x, y) =>
    {
        static double Straight(double level) => level / (1 - level / 640);
        double[] divided = [.. paper.Select((map, colour) =>
        {
            double level = Spread(map, side, x, y), covered = double.Lerp(colours[x, y, colour], level, Spread(cover, side, x, y));
            double light = Straight(covered) / Straight(level) * Straight(255);
            return light / (1 + light / 640);
        })];
        double kept = Math.Clamp((1 - divided.Min() / 255) / Spread(grain, side, x, y) - 1, 0, 1);
        return [.. divided.Select(level => double.Lerp(255, level, kept))];
    });

    /// <summary>1 on what may be ink, on a ground of one level. The tile's margin holds the repeated edge of the grey alone.</summary>
    public static Grid Ink(Grid given, double ground, StrokeEdges edges)
    {
        const int Pad = 9;
        var grey = Grid.From(given.Width + 2 * Pad, given.Height + 2 * Pad, 1, (x, y, _) => given[x - Pad, y - Pad] / ground);
        static double Tent(int radius, (int X, int Y) near) => (radius + 1 - Math.Abs(near.X)) * (radius + 1 - Math.Abs(near.Y));
        Grid soft = grey.Plane((x, y) => Grid.Window(1).Sum(near => Tent(1, near) * grey[x + near.X, y + near.Y]) / 16);
        double Sobel(int x, int y, Func<(int X, int Y), int> side) => Grid.Window(1).Sum(near => side(near) * Tent(1, near) * soft[x + near.X, y + near.Y]) / 8;
        Grid slope = grey.Plane((x, y) => double.Hypot(Sobel(x, y, near => near.X), Sobel(x, y, near => near.Y)));
        return given.Plane((left, top) =>
        {
            (int x, int y) = (left + Pad, top + Pad);
            double Sum(Func<int, int, double> value) =>
                Grid.Window(6).Sum(near => Tent(6, near) * Math.Pow(slope[x + near.X, y + near.Y] + 1e-4, 4) * value(x + near.X, y + near.Y));
            double weight = Sum((_, _) => 1), steepness = Sum((u, v) => slope[u, v]) / weight;
            double threshold = double.Lerp(Sum((u, v) => soft[u, v]) / weight, 1, 0.2);
            (int X, int Y)[] ways = [(6, 0), (0, 6), (4, 4), (-4, 4)];
            bool HasPaper(int right, int down) => Math.Max(soft[x + right, y + down], soft[x + right / 2, y + down / 2]) > threshold;
            bool isLine = ways.Any(way => HasPaper(way.X, way.Y) && HasPaper(-way.X, -way.Y));
            bool isBelow = grey[x, y] < Math.Min(threshold, 0.97);
            bool isFaint = isBelow && isLine && steepness > 3 * edges.Noise;
            return (steepness > edges.Strong ? isBelow : isFaint || soft[x, y] < 0.6) ? 1 : 0;
        });
    }

    /// <summary>The network's six scores.</summary>
    public static double[] Scores(float[] patch)
    {
        Queue<LayerWeights> layers = WeightsFile.Embedded("upright");
        double mean = patch.Average(), deviation = Math.Sqrt(patch.Average(value => Math.Pow(value - mean, 2)));
        var values = Grid.From(48, 48, 1, (x, y, _) => (patch[48 * y + x] - mean) / (deviation + 2));
        foreach (int stride in (int[])[2, 2, 1, 2])
        {
            Grid sums = Convolve(values, layers.Dequeue(), stride);
            values = sums.Map((x, y, channel) => Math.Max(0, sums[x, y, channel]));
        }

        var means = Grid.From(1, 1, values.Channels, (_, _, channel) => Enumerable.Range(0, 16).Average(i => values[i % 4, i / 4, channel]));
        Grid scores = Convolve(means, layers.Dequeue(), 1);
        return [.. Enumerable.Range(0, scores.Channels).Select(channel => scores[0, 0, channel])];
    }

    private static Grid Convolve(Grid input, LayerWeights layer, int stride)
    {
        int side = (input.Width - layer.Side) / stride + 1;
        return Grid.From(side, side, layer.Outputs, (x, y, output) => (double)layer.Biases[output] + Enumerable.Range(0, layer.Side * layer.Side).Sum(tap =>
            Enumerable.Range(0, layer.Inputs).Sum(channel =>
                (double)layer.From(tap, channel)[output] * input[stride * x + tap % layer.Side, stride * y + tap / layer.Side, channel])));
    }
}
