namespace ImageFilters;

/// <summary>Weights by input and output, whose rows start on cache lines. A new one is all zeros.</summary>
internal sealed unsafe class Matrix
{
    private readonly float[] storage;

    public Matrix(int inputs, int outputs)
    {
        (Inputs, Outputs) = (inputs, Tile.RoundUp(outputs));
        storage = GC.AllocateArray<float>(Inputs * Outputs + Lanes.MaxCount, pinned: true);
    }

    public int Inputs { get; }

    /// <summary>Padded to whole vectors.</summary>
    public int Outputs { get; }

    public float* First => (float*)(((nint)Unsafe.AsPointer(ref storage[0]) + 63) & -64);

    public static Matrix Of(int inputs, int outputs, Func<int, ReadOnlySpan<Half>> row)
    {
        var matrix = new Matrix(inputs, outputs);
        for (int input = 0; input < inputs; input++)
        {
            Widen(row(input), matrix.First + input * matrix.Outputs);
        }

        return matrix;
    }

    [MethodImpl(HotLoop)]
    public static void Widen(ReadOnlySpan<Half> values, float* result)
    {
        for (int i = 0; i < values.Length; i++)
        {
            result[i] = (float)values[i];
        }
    }
}
