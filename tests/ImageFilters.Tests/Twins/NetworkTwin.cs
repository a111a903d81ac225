namespace ImageFilters.Tests;

/// <summary>A network on a whole picture at once, each layer as its plain sums.</summary>
internal static class NetworkTwin
{
    /// <summary>With the number of residual blocks on each level, each way. Hints are for a network with a modulator and gates.</summary>
    public static Grid Run(Queue<LayerWeights> layers, (int Before, int After)[] blocks, Grid input, float[]? hints)
    {
        Grid? modulations = hints is null ? null : Next(Rectified(Next(Grid.From(1, 1, hints.Length, (_, _, c) => hints[c]))));
        int modulated = 0;
        return Next(Level(Next(input), 0));

        Grid Next(Grid given) => Convolve(given, layers.Dequeue());

        Grid Level(Grid given, int level)
        {
            Grid fine = Blocks(given, blocks[level].Before);
            if (level + 1 == blocks.Length)
            {
                return fine;
            }

            Grid coarse = Level(Next(fine), level + 1);
            Grid? gates = hints is null ? null : Next(coarse);
            Grid lifted = Next(coarse);
            Grid joined = fine.Map((x, y, c) => fine[x, y, c] * Math.Clamp(1 + (gates?[x / 2, y / 2, c] ?? 0), 0, 2)
                + lifted[x / 2, y / 2, (y % 2 * 2 + x % 2) * fine.Channels + c]);
            return Blocks(joined, blocks[level].After);
        }

        Grid Blocks(Grid given, int count) => Enumerable.Range(0, count).Aggregate(given, (before, _) =>
        {
            Half[] biases = layers.Peek().Biases;
            Grid sums = Next(before);
            Grid inner = modulations is null ? sums : sums.Map((x, y, c) =>
                (sums[x, y, c] - (double)biases[c]) * Math.Exp(modulations[0, 0, modulated + 2 * c])
                + (double)biases[c] + modulations[0, 0, modulated + 2 * c + 1]);
            modulated += 2 * inner.Channels;
            Grid change = Next(Rectified(inner));
            return before.Map((x, y, c) => before[x, y, c] + change[x, y, c]);
        });
    }

    private static Grid Rectified(Grid sums) => sums.Map((x, y, c) => Math.Max(0, sums[x, y, c]));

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
