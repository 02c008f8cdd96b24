#define MS(x) ((x) / 10u)
enum { A = 2, B };
const int C = B << 1;
int main(void) {
#if defined(A) || 1
  hSCH_Add_Task(&f, (int) C, MS(500), 0); /* One tick is 2ms. */
#endif
}
