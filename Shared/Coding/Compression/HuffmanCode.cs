namespace NanoMote.Coding;

/// <summary>
/// A canonical Huffman code: the codewords of each length are consecutive numbers, in the order of their symbols. Ties are
/// broken by symbol, so the same weights give the same code on every mote.
/// </summary>
internal sealed class HuffmanCode
{
    /// <summary>Each symbol's codeword length in bits.</summary>
    public readonly int[] Lengths;

    private readonly int[] _words;

    // The symbols by rising weight while the tree is built, and then in the order of their codewords.
    private readonly int[] _order;

    // The tree's inner nodes, in the order in which they were made, which is also that of their weights.
    private readonly int[] _nodeWeights;
    private readonly int[] _nodeParents;
    private int _count;

    public HuffmanCode(int maxSymbols)
    {
        Lengths = new int[maxSymbols];
        _words = new int[maxSymbols];
        _order = new int[maxSymbols];
        _nodeWeights = new int[maxSymbols];
        _nodeParents = new int[maxSymbols];
    }

    /// <summary>Builds the code for two or more weights, each at least 1 and their sum below 2^20.</summary>
    public void Build(int[] weights, int count)
    {
        _count = count;
        Sort(weights);
        FindLengths(weights);
        Sort(Lengths);
        int word = -1;
        int length = 0;
        for (int index = 0; index < count; index++)
        {
            int symbol = _order[index];
            _words[symbol] = word = (word + 1) << (Lengths[symbol] - length);
            length = Lengths[symbol];
        }
    }

    public void Write(BitWriter bits, int symbol) => bits.Write(_words[symbol], Lengths[symbol]);

    /// <summary>Reads a symbol. The code is complete, so any bits give one.</summary>
    public int Read(BitReader bits)
    {
        int word = 0;
        int length = 0;
        for (int index = 0; ; index++)
        {
            int symbol = _order[index];
            int more = Lengths[symbol] - length;
            if (more != 0)
            {
                word = (word << more) | bits.Read(more);
                length += more;
            }

            if (word == _words[symbol])
            {
                return symbol;
            }
        }
    }

    /// <summary>Orders the symbols by rising key, and equal keys by symbol.</summary>
    private void Sort(int[] keys)
    {
        int[] order = _order;
        for (int symbol = 0; symbol < _count; symbol++)
        {
            int key = keys[symbol];
            int index = symbol;
            for (; index > 0 && keys[order[index - 1]] > key; index--)
            {
                order[index] = order[index - 1];
            }

            order[index] = symbol;
        }
    }

    /// <summary>The two-queue method: the two lightest leaves or nodes are always at the heads of their lists.</summary>
    private void FindLengths(int[] weights)
    {
        int[] parents = _nodeParents;
        int leaf = 0;
        int node = 0;
        int root = _count - 2;
        for (int made = 0; made <= root; made++)
        {
            int sum = 0;
            for (int child = 0; child < 2; child++)
            {
                if (leaf < _count && (node == made || weights[_order[leaf]] <= _nodeWeights[node]))
                {
                    sum += weights[_order[leaf]];
                    Lengths[_order[leaf++]] = made;
                }
                else
                {
                    sum += _nodeWeights[node];
                    parents[node++] = made;
                }
            }

            _nodeWeights[made] = sum;
        }

        // From the root down, each node's parent index is overwritten with the node's depth.
        parents[root] = 0;
        for (node = root - 1; node >= 0; node--)
        {
            parents[node] = parents[parents[node]] + 1;
        }

        for (int symbol = 0; symbol < _count; symbol++)
        {
            Lengths[symbol] = parents[Lengths[symbol]] + 1;
        }
    }
}
