# The C++ peers, as one shared library in $(OUT).
CXXFLAGS = -std=c++17 -O3 -march=native -ffp-contract=off -DNDEBUG -fPIC -fno-semantic-interposition -Wall

$(OUT)/libpeers.so: $(patsubst %.cpp,$(OUT)/%.o,$(wildcard *.cpp))
	$(CXX) -shared -Wl,-Bsymbolic,-z,defs -o $@ $^ -lgeos -lbox2d

$(OUT)/%.o: %.cpp peer.hpp Makefile
	$(CXX) $(CXXFLAGS) -c -o $@ $<
