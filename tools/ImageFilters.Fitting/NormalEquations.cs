using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Fitting;

/// <summary>A least-squares problem, gathered a sample at a time. A sample is its inputs followed by its target.</summary>
internal sealed class NormalEquations(int inputs)
{
    private const int Batch = 128;

    private readonly double[,] sums = new double[inputs + 1, inputs + 1];
    private readonly float[] waiting = new float[(inputs + 1) * Batch];
    private int count;

    public void Add(ReadOnlySpan<float> sample)
    {
        sample.CopyTo(waiting.AsSpan(count * (inputs + 1)));
        if (++count == Batch)
        {
            Flush();
        }
    }

    /// <summary>X'X, with X'y as its last column.</summary>
    public Matrix<double> ToMatrix()
    {
        Flush();
        return Matrix<double>.Build.Dense(inputs, inputs + 1, (row, column) => sums[Math.Min(row, column), Math.Max(row, column)]);
    }

    private void Flush()
    {
        Span<float> columns = stackalloc float[waiting.Length];
        for (int sample = 0, at = 0; sample < count; sample++)
        {
            for (int input = 0; input <= inputs; input++)
            {
                columns[input * Batch + sample] = waiting[at++];
            }
        }

        for (int row = 0; row < inputs; row++)
        {
            for (int column = row; column <= inputs; column++)
            {
                sums[row, column] += TensorPrimitives.Dot(columns.Slice(row * Batch, Batch), columns.Slice(column * Batch, Batch));
            }
        }

        count = 0;
    }
}
