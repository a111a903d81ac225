using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>Reads any network's layers, in the order in which they run. tools/training/weights_file.py describes the format.</summary>
internal static class WeightsFile
{
    /// <summary>The layers of Weights/<paramref name="name"/>.bin.</summary>
    public static Queue<LayerWeights> Embedded(string name)
    {
        using Stream stream = typeof(WeightsFile).Assembly.GetManifestResourceStream($"{name}.bin")
            ?? throw new InvalidOperationException($"The weights of {name} are missing.");
        using var file = new BinaryReader(stream);
        Queue<LayerWeights> layers = [];
        while (stream.Position < stream.Length)
        {
            (int side, int inputs, int outputs) = (file.ReadInt32(), file.ReadInt32(), file.ReadInt32());
            layers.Enqueue(new(side, inputs, outputs, ReadHalves(side * side * inputs * outputs), ReadHalves(outputs)));
        }

        return layers;

        Half[] ReadHalves(int count)
        {
            var values = new Half[count];
            file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }
}
