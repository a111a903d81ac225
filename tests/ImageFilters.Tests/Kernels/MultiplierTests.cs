using CsCheck;

namespace ImageFilters.Tests.Kernels;

/// <summary>The run without AVX-512 takes these through the 16-bit integers.</summary>
public unsafe class MultiplierTests
{
    [Theory]
    [InlineData(1, 7, 16, 1, 1)]
    [InlineData(37, 16, 48, 3, 1e-6)]
    [InlineData(24, 96, 32, 2, 1e6)]
    [InlineData(80, 192, 16, 1, 1)]
    public void ProductsAreExactToATenThousandthAtAnyScale(int rows, int depth, int outputs, int parts, double scale)
    {
        var random = new PCG(1, (ulong)rows);
        Check(
            Grid.From(depth, rows, parts, (_, _, _) => scale * random.Between(-1, 1)),
            Grid.From(depth, outputs, parts, (_, output, _) => (1 + output * output) * random.Between(-1, 1)));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(256)]
    public void InputsThatLieAlongTheWeightsDoNotOverflow(int depth)
    {
        Grid signs = Grid.From(depth, 16, 1, (input, line, _) => (input * line % 3 == 0 ? 1 : -1) * (line % 2 == 0 ? 1 : -1));
        Check(signs, signs);
        Grid lone = Grid.From(depth, 16, 1, (input, line, _) => input == line ? 1 - line % 2 * 2 : 0);
        Check(lone, lone);
    }

    [Fact]
    public void ZerosGiveZeros()
    {
        (Grid zeros, Grid ones) = (new(16, 16, 1), Grid.From(16, 16, 1, (_, _, _) => 1));
        Check(zeros, ones);
        Check(ones, zeros);
    }

    /// <summary>A line of either grid is a row of inputs or an output's weights, and its channels are the parts.</summary>
    private static void Check(Grid inputs, Grid weights)
    {
        (int depth, int rows, int outputs, int parts) = (inputs.Width, inputs.Height, weights.Height, inputs.Channels);
        int step = Tile.RoundUp(Math.Max(depth, outputs)), plane = step * (rows + MatrixProduct.RowsAtOnce);
        var matrix = new Matrix(parts * depth, outputs);
        float[] given = new float[parts * plane], results = new float[parts * plane];
        weights.Map((input, output, part) => matrix.First[(part * depth + input) * outputs + output] = (float)weights[input, output, part]);
        inputs.Map((input, row, part) => given[part * plane + row * step + input] = (float)inputs[input, row, part]);
        fixed (float* from = given, to = results)
        {
            new Multiplier(matrix, parts).Apply<PortableLanes>(new(from, step), rows, null, default, new(to, step), plane);
        }

        Grid.From(outputs, rows, parts, (output, row, part) =>
        {
            double exact = Enumerable.Range(0, depth).Sum(input => inputs[input, row, part] * weights[input, output, part]);
            Assert.Equal(exact, results[part * plane + row * step + output], 1e-4 * Length(inputs, row, part) * Length(weights, output, part));
            return exact;
        });
    }

    private static double Length(Grid grid, int line, int part) =>
        Math.Sqrt(Enumerable.Range(0, grid.Width).Sum(input => grid[input, line, part] * grid[input, line, part]));
}
