using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Neural;

/// <summary>The weights of one layer, as they were trained. An even size means a stride of two.</summary>
/// <param name="Size">The side of its window.</param>
/// <param name="Inputs">The channels that it reads.</param>
/// <param name="Biases">One for each output.</param>
/// <param name="Weights">By output, row, column and input.</param>
internal sealed record Layer(int Size, int Inputs, float[] Biases, float[] Weights)
{
    public int Outputs => Biases.Length;

    public int Taps => Size * Size * Inputs;

    /// <summary>This layer of stride two, as one of half the size that reads <see cref="Cells"/>.</summary>
    public Layer Folded()
    {
        float[] folded = new float[Weights.Length];
        for (int pair = 0, half = Size / 2, length = 2 * Inputs; pair < Weights.Length / length; pair++)
        {
            int row = pair / half, cell = (row / 2 * half) + (pair % half);
            Array.Copy(Weights, pair * length, folded, ((2 * cell) + (row % 2)) * length, length);
        }

        return new(Size / 2, 4 * Inputs, Biases, folded);
    }

    /// <summary>Reads a file in the form that tools/trainer/learning/export.py describes.</summary>
    [MethodImpl(Jit.Hot)]
    public static Layer[] ReadAll(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        List<Layer> layers = [];
        while (stream.Position < stream.Length)
        {
            (int outputs, int size, int inputs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
            var layer = new Layer(size, inputs, new float[outputs], new float[outputs * size * size * inputs]);
            for (int output = 0, at = 0; output < outputs; output++)
            {
                layer.Biases[output] = reader.ReadSingle();
                float scale = reader.ReadSingle();
                foreach (byte weight in reader.ReadBytes(layer.Taps))
                {
                    layer.Weights[at++] = scale * (sbyte)weight;
                }
            }

            layers.Add(layer);
        }

        return [.. layers];
    }
}
