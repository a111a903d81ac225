namespace ImageFilters.Tests;

/// <summary>A network on a whole picture at once, each layer as its plain sums.</summary>
internal static class NetworkTwin
{
    /// <summary>With the number of residual blocks on each level.</summary>
    public static Grid Run(Queue<LayerWeights> layers, int[] blocks, Grid input, int tail)
    {
        Grid features = Level(Convolve(input, layers.Dequeue()), 0);
        return Convolve(features, layers.ElementAt(tail));

        Grid Level(Grid given, int level)
        {
            Grid fine = Blocks(given, level);
            if (level + 1 == blocks.Length)
            {
                return fine;
            }

            Grid coarse = Convolve(Level(Convolve(fine, layers.Dequeue()), level + 1), layers.Dequeue());
            return Blocks(fine.Map((x, y, c) => fine[x, y, c] + coarse[x / 2, y / 2, (y % 2 * 2 + x % 2) * fine.Channels + c]), level);
        }

        Grid Blocks(Grid given, int level) => Enumerable.Range(0, blocks[level]).Aggregate(given, (before, _) =>
        {
            Grid inner = Convolve(before, layers.Dequeue());
            Grid change = Convolve(inner.Map((x, y, c) => Math.Max(0, inner[x, y, c])), layers.Dequeue());
            return before.Map((x, y, c) => before[x, y, c] + change[x, y, c]);
        });
    }

    /// <summary>A kernel of 3 is padded with zeros, and one of 2 has a stride of 2.</summary>
    private static Grid Convolve(Grid input, LayerWeights layer)
    {
        (int stride, int padding) = (layer.Side == 2 ? 2 : 1, layer.Side / 3);
        double[] weights = Array.ConvertAll(layer.Weights, weight => (double)weight);
        return Grid.From(input.Width / stride, input.Height / stride, layer.Outputs, (x, y, output) =>
        {
            double sum = (double)layer.Biases[output];
            for (int tap = 0; tap < layer.Side * layer.Side; tap++)
            {
                (int u, int v) = (stride * x + tap % layer.Side - padding, stride * y + tap / layer.Side - padding);
                for (int c = 0; u >= 0 && v >= 0 && u < input.Width && v < input.Height && c < layer.Inputs; c++)
                {
                    sum += weights[(tap * layer.Inputs + c) * layer.Outputs + output] * input[u, v, c];
                }
            }

            return sum;
        });
    }
}
